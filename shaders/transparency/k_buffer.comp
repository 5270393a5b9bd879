#version 450
// Blends the slots, which are in order already, and the tail behind them.
#include "transparency/resolve.glsl"
#include "transparency/sums.glsl"

uniform usampler2DArray slot_depths;
uniform usampler2DArray slot_colors;
layout(r32f) writeonly uniform image2D overflow_map;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(pixel)) {
        return;
    }
    Blender blender = NOTHING_BLENDED;
    uint key = 1;
    for (int slot = 0; slot < SLOTS && key != 0; slot++) {
        key = texelFetch(slot_depths, ivec3(pixel, slot), 0).r;
        blend(blender, key, unpack_color(texelFetch(slot_colors, ivec3(pixel, slot), 0).r));
    }
    vec4 tail = summed_at(pixel);
    count_overflow(pixel, tail.a > 0.0);
    imageStore(overflow_map, pixel, vec4(tail.a > 0.0));
    paint(pixel, over(blended(blender), tail));
}
