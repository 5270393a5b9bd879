#version 450
// A disc round a mark, at the mark's depth, so that the occluder hides its inner half. It is wider
// by the outlines of nearer routes on the same silhouette, which are drawn over it.
#include "occlusion/outline.glsl"
#include "occlusion/panels.glsl"

UVEC4S(marks);
uniform usampler2DArray slot_depths;

layout(location = 0) out Disc {
    vec2 place;
    flat vec4 color;
} disc;

// Near outlines are the thick ones.
float thickness_px(float nearness) {
    float farness = clamp((depth_from_nearness(nearness) / view.center_depth_m - 0.5) / 1.5, 0.0, 1.0);
    return mix(outline.thickness_px.x, outline.thickness_px.y, farness);
}

// Halves the way to the next cell until the silhouette is found to a pixel.
vec2 silhouette_px(ivec2 cell, float nearness, vec2 way, float change) {
    vec2 from_px = middle_px(cell);
    bool is_start_hidden = is_hidden(from_px, nearness);
    float share = 0.5;
    for (float stride = 0.25; stride * CELL_PX > 0.2; stride *= 0.5) {
        share += is_hidden(from_px + share * CELL_PX * way, nearness + share * change) == is_start_hidden ? stride : -stride;
    }
    return from_px + share * CELL_PX * way;
}

void main() {
    uvec4 mark = FETCH(marks, gl_VertexIndex / 6);
    ivec2 cell = ivec2(mark.x & 0xffffu, mark.x >> 16);
    float nearness = uintBitsToFloat(mark.y);
    float radius_px = thickness_px(nearness);
    bool is_kept = false;
    // A route that zigzags behind one occluder counts once.
    uint counted = 0, own = 1u << (mark.y & ROUTE_BITS);
    for (int slot = 0; slot < SLOTS; slot++) {
        uint other = texelFetch(slot_depths, ivec3(cell, slot), 0).r;
        uint route = 1u << (other & ROUTE_BITS);
        radius_px += other > mark.y && ((counted | own) & route) == 0 ? thickness_px(uintBitsToFloat(other)) : 0.0;
        counted |= route;
        is_kept = is_kept || other == mark.y;
    }
    vec2 way = (mark.z & PASSES_UNDER) != 0 ? vec2(0.0, 1.0) : vec2(1.0, 0.0);
    vec2 center_px = silhouette_px(cell, nearness, way, dot(unpackHalf2x16(mark.w), way) * nearness_per_cell(nearness));

    disc.place = 2.0 * quad_corner(gl_VertexIndex) - 1.0;
    disc.color = panel_color(mark.z >> 2);
    gl_Position = clip_from_px(center_px + disc.place * radius_px * float(is_kept && mark.z != 0));
    gl_Position.z = min(nearer_by(nearness, SLACK_PX * view.samples), 1.0);
}
