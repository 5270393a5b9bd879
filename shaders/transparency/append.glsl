// Adding a fragment to its pixel's list.
#include "transparency/list.glsl"
#include "transparency/tally.glsl"

layout(r32ui) coherent uniform uimage2D list_heads;
layout(rgba32ui) writeonly uniform uimage2D list_pool;

void append(ivec2 pixel, float nearness, vec4 color) {
    uint node = atomicAdd(tally.at[NODES], 1u) + 1;
    if (place_of(node).y < imageSize(list_pool).y) {
        // If the head had lost a fragment, the mark moves on into the list with it.
        uint next = imageAtomicExchange(list_heads, pixel, node);
        imageStore(list_pool, place_of(node), uvec4(packHalf2x16(color.rg), packHalf2x16(color.ba), floatBitsToUint(nearness), next));
    } else {
        imageAtomicOr(list_heads, pixel, HAS_LOST);
    }
}
