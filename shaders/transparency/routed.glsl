// What one round of stencil routing left in the layers.
#include "transparency/blending.glsl"
#include "transparency/tally.glsl"

layout(std140) uniform Routing {
    // How many fragments of each pixel the rounds before have taken.
    uint skipped;
} routing;

// A packed colour, and the bits of a nearness.
uniform usampler2DArray fragments;
uniform usampler2DArray stencil;
layout(r32f) writeonly uniform image2D overflow_map;

// How many layers took a fragment. The last layer's stencil tells: each fragment counted it down,
// it is 1 once that layer is filled, and 0 if yet another came.
int count_routed(ivec2 pixel) {
    int left = int(texelFetch(stencil, ivec3(pixel, SLOTS - 1), 0).r);
    int seen = int(routing.skipped) + SLOTS + 1 - left;
#if IS_LAST
    if (seen > tally.at[DEEPEST]) {
        atomicMax(tally.at[DEEPEST], uint(seen));
    }
    count_overflow(pixel, left == 0);
    imageStore(overflow_map, pixel, vec4(left == 0));
#endif
    return clamp(seen - int(routing.skipped), 0, SLOTS);
}
