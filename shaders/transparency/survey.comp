#version 450
// One thread for each block of pixels, which is queued if any of them has a list.
#include "queue.glsl"
#include "transparency/list.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform usampler2D list_heads;
layout(std430) buffer Blocks { uint at[]; } blocks;

void main() {
    ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * BLOCK_PX;
    ivec2 last = textureSize(list_heads, 0) - 1;
    uint heads = 0;
    for (int y = 0; y < BLOCK_PX && heads == 0; y++) {
        for (int x = 0; x < BLOCK_PX; x++) {
            heads |= texelFetch(list_heads, min(corner + ivec2(x, y), last), 0).r;
        }
    }
    if (heads != 0 && all(lessThanEqual(corner, last))) {
        ENQUEUE(blocks, uint(corner.y << 16 | corner.x), 1);
    }
}
