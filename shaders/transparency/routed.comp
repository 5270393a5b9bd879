#version 450
// Algorithm 2 of Semmo et al.: only the samples that were routed are fetched, sorted and blended.
#include "transparency/resolve.glsl"
#include "transparency/routed.glsl"

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(pixel)) {
        return;
    }
    int count = count_routed(pixel);
    uvec2 sorted[SLOTS];
    for (int n = 0; n < count; n++) {
        uvec2 fragment = texelFetch(fragments, ivec3(pixel, n), 0).xy;
        int place = n;
        for (; place > 0 && sorted[max(place - 1, 0)].y < fragment.y; place--) {
            sorted[place] = sorted[place - 1];
        }
        sorted[place] = fragment;
    }
    Blender blender = NOTHING_BLENDED;
    for (int n = 0; n < count; n++) {
        blend(blender, sorted[n].y, unpack_color(sorted[n].x));
    }
    paint(pixel, blended(blender));
}
