#version 450
#extension GL_EXT_control_flow_attributes : require
// Blends each list from front to back. A walk along it sorts the next few fragments in registers, so
// a list of any length needs no memory of its own, and what is hidden is never sorted.
#include "arrays.glsl"
#include "queue.glsl"
#include "transparency/list.glsl"
#include "transparency/resolve.glsl"

UINTS(blocks);
uniform usampler2D list_heads;
uniform usampler2D list_pool;

const int BATCH = 6;
// A pixel that needs more steps than these counts as overflowed.
const int MOST_STEPS = 40000;

// A fragment is the bits of its nearness and its node, which puts equal depths in some order.
bool is_before(uvec2 a, uvec2 b) {
    return a.x > b.x || (a.x == b.x && a.y > b.y);
}

void main() {
    uint count = FETCH(blocks, QUEUE_LENGTH).r;
    uint corner = FETCH(blocks, QUEUE_ITEMS + min(group_index(), count - 1)).r;
    ivec2 pixel = ivec2(uvec2(corner & 0xffffu, corner >> 16) + gl_LocalInvocationID.xy);
    uint head = is_inside(pixel) && group_index() < count ? texelFetch(list_heads, pixel, 0).r : 0;

    Blender blender = NOTHING_BLENDED;
    uvec2 last = uvec2(~0u);
    uint marks = head;
    int steps = 0;
    while (last.y != 0 && blender.front.a < 1.0 - OPAQUE_CLEARNESS) {
        uvec2 batch[BATCH];
        [[unroll]] for (int i = 0; i < BATCH; i++) {
            batch[i] = uvec2(0);
        }
        for (uint node = head & ~HAS_LOST; node != 0 && steps < MOST_STEPS; steps++) {
            uvec2 stored = texelFetch(list_pool, place_of(node), 0).zw;
            uvec2 moved = is_before(last, uvec2(stored.x, node)) ? uvec2(stored.x, node) : uvec2(0);
            [[unroll]] for (int i = 0; i < BATCH; i++) {
                bvec2 swaps = bvec2(is_before(moved, batch[i]));
                uvec2 kept = mix(batch[i], moved, swaps);
                moved = mix(moved, batch[i], swaps);
                batch[i] = kept;
            }
            marks |= stored.y;
            node = stored.y & ~HAS_LOST;
        }
        last = batch[BATCH - 1];
        while (batch[0].y != 0) {
            uvec2 halves = texelFetch(list_pool, place_of(batch[0].y), 0).xy;
            blend(blender, batch[0].x, vec4(unpackHalf2x16(halves.x), unpackHalf2x16(halves.y)));
            [[unroll]] for (int i = 1; i < BATCH; i++) {
                batch[i - 1] = batch[i];
            }
            batch[BATCH - 1] = uvec2(0);
        }
    }
    count_overflow(pixel, (marks & HAS_LOST) != 0 || steps >= MOST_STEPS);
    paint(pixel, blended(blender));
}
