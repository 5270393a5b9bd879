#version 450
// Culls a segment, and turns it into a body and two caps in its class's layer (section 4.2).
#include "roads/network.glsl"
#include "roads/footprint.glsl"
#include "distance_field/stops.glsl"
#include "distance_field/targets.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 8) out;

layout(location = 0) in Point {
    vec4 nodes_m;
    float length_m;
    uint ends;
    uint layer;
} points[];

layout(location = 0) out Segment {
    flat vec4 nodes_m;
    flat float length_m;
    flat uvec2 ends;
    flat uint class_index;
} segment;

// How far the footprint reaches from its line in a direction.
float extent_px(Footprint footprint, vec2 direction) {
    return TILTED != 0 ? dot(footprint.margin_px, abs(direction)) : footprint.margin_px.x;
}

void main() {
    uint layer = points[0].layer;
    vec4 nodes_m = points[0].nodes_m;
    Footprint footprint;
    bool is_in_batch = layer - batch.first_layer < batch.layer_count;
    if (!is_in_batch || !find_footprint(nodes_m, layers.at[layer], footprint)) {
        return;
    }
    uvec2 ends = uvec2(
        prepare_end(points[0].ends & 0xffffu, nodes_m.xy, layer),
        prepare_end(points[0].ends >> 16, nodes_m.zw, layer));

    vec2 span = footprint.b_px - footprint.a_px;
    vec2 along = length(span) > 1e-4 ? normalize(span) : vec2(1.0, 0.0);
    vec2 cap = along * extent_px(footprint, along);
    vec2 side = perpendicular(along) * extent_px(footprint, perpendicular(along));
    vec2 spine[4] = vec2[](footprint.a_px - cap, footprint.a_px, footprint.b_px, footprint.b_px + cap);
    for (int corner = 0; corner < 8; corner++) {
        gl_Position = clip_from_px(spine[corner / 2] + (corner % 2 == 0 ? side : -side));
        gl_Layer = int(layer - batch.first_layer);
        segment.nodes_m = nodes_m;
        segment.length_m = points[0].length_m;
        segment.ends = ends;
        segment.class_index = layers.at[layer].class_index;
        EmitVertex();
    }
}
