#version 450
// Colours the ground by a count of segments: those stored on the way to its leaf (Figure 12), or
// those that its pixel tested.
#include "ground.glsl"
#include "deferred_lines/search.glsl"

const int BINS = 7;

// The least count of each bin is in the alpha of its colour.
layout(std140) uniform Bins {
    vec4 at[BINS];
} bins;

uniform usampler2D tested;

layout(location = 0) out vec4 color;

const float OPACITY = 0.88;

uint stored_at(vec2 point_m) {
    ivec2 cell = cell_at(point_m);
    ivec2 inside = clamp(cell, ivec2(0), search.size - 1);
    vec2 place = (point_m - cell_corner_m(cell)) / search.cell_m;
    uvec3 quad = quad_at(root_of(inside));
    uint count = quad.z - quad.y;
    for (int depth = 0; depth < MOST_DEPTH && quad.x != 0; depth++) {
        uvec2 child = uvec2(step(0.5, place));
        place = 2.0 * place - vec2(child);
        quad = quad_at(quad.x + child.x + 2 * child.y);
        count += quad.z - quad.y;
    }
    return cell == inside ? count : 0;
}

void main() {
    Ground ground = ground_at(gl_FragCoord.xy);
#if STORED
    float count = float(stored_at(ground.point_m));
#else
    float count = float(texelFetch(tested, ivec2(gl_FragCoord.xy), 0).r);
#endif
    vec3 heat = bins.at[0].rgb;
    for (int bin = 1; bin < BINS; bin++) {
        heat = mix(heat, bins.at[bin].rgb, bvec3(count >= bins.at[bin].a));
    }
    color = vec4(heat, 1.0) * OPACITY * float(ground.visibility > 0.0);
}
