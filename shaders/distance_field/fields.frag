#version 450
// Writes a segment's distance, length and depth, for MIN blending (section 4.2).
#include "roads/ends.glsl"
#include "roads/lod.glsl"
#include "distance_field/stops.glsl"
#include "distance_field/targets.glsl"

// A layer for each kind of cap, from -FIELD_REACH to FIELD_REACH past the node along x, and from
// the centre line to FIELD_REACH along y. The first and last texels' centres lie on those bounds.
uniform sampler2DArray distance_textures;

layout(location = 0) in Segment {
    flat vec4 nodes_m;
    flat float length_m;
    flat uvec2 ends;
    flat uint class_index;
} segment;

layout(location = 0) out float width_field;
layout(location = 1) out float length_field;
layout(location = 2) out float depth_field;

float cap_distance(uint cap, float across, float past) {
    vec2 size = vec2(textureSize(distance_textures, 0).xy);
    vec2 share = vec2(0.5 * past / FIELD_REACH + 0.5, abs(across) / FIELD_REACH);
    return FIELD_REACH * textureLod(distance_textures, vec3((share * (size - 1.0) + 0.5) / size, cap), 0.0).r;
}

void main() {
    Ground ground = ground_at(gl_FragCoord.xy);
    Look look = look_at(segment.class_index, level_of_detail(gl_FragCoord.xy, ground.point_m, ground.depth_m));
    Field field = segment_field(pen_at(ground, look, tremor_at(ground)), segment.nodes_m, segment.ends);
    float length_m = segment.length_m + field.phase * distance(segment.nodes_m.xy, segment.nodes_m.zw);
    field.phase = fract(length_m / period_m(look));

    width_field = encode_width(field);
    length_field = encode_length(field);
    depth_field = encode_depth(ground.depth_m);
}
