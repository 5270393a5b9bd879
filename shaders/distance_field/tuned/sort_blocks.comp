#version 450
// One thread for each block of pixels. Empty blocks are dropped, and the rest are queued for the
// shader that they need.
#include "queue.glsl"
#include "distance_field/tuned/tiles.glsl"

layout(local_size_x = BLOCK_PX, local_size_y = BLOCK_PX) in;

uniform usamplerBuffer tiles;
layout(std430) buffer Plain { uint at[]; } plain_blocks;
layout(std430) buffer Shaped { uint at[]; } shaped_blocks;

const uint BLOCKS_PER_GROUP = GROUP_SIZE * RUN_PX / (BLOCK_PX * BLOCK_PX);

void main() {
    uvec2 corner = gl_GlobalInvocationID.xy * BLOCK_PX;
    if (any(greaterThanEqual(corner, uvec2(view.size_px)))) {
        return;
    }
    uvec4 tile = texelFetch(tiles, int(tile_index(corner >> grid.shift)));
    if (tile.w != 0) {
        ENQUEUE(shaped_blocks, corner.y << 16 | corner.x, BLOCKS_PER_GROUP);
    } else if (tile.xy != uvec2(0)) {
        ENQUEUE(plain_blocks, corner.y << 16 | corner.x, BLOCKS_PER_GROUP);
    }
}
