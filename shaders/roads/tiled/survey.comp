#version 450
// One thread for each block of pixels, which finds the layers of its tile. Empty blocks are
// dropped, and the rest are queued for the shader that they need.
#include "queue.glsl"
#include "roads/tiled/tiles.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

UVEC2S(heads);
layout(std430) writeonly buffer Tiles { uvec2 at[]; } tiles;
layout(std430) buffer Plain { uint at[]; } plain_blocks;
layout(std430) buffer Shaped { uint at[]; } shaped_blocks;

const uint BLOCKS_PER_GROUP = GROUP_SIZE * RUN_PX / (BLOCK_PX * BLOCK_PX);

void main() {
    uvec2 corner = gl_GlobalInvocationID.xy * BLOCK_PX;
    // A frame that ran out of room is drawn again.
    if (any(greaterThanEqual(corner, uvec2(view.size_px))) || any(greaterThanEqual(counters.wanted, grid.capacities + uvec3(1, 1, 0)))) {
        return;
    }
    uint tile = tile_index(corner >> grid.shift);
    uvec2 found = uvec2(0);
    bool is_shaped = false;
    // With a bound that is the same for all threads, lavapipe would compile this again in each frame.
    uint first = head_index(tile, 0), end = head_index(tile + 1, 0);
    for (uint head = first; head < end; head++) {
        uint layer = head - first;
        uvec2 lists = FETCH(heads, head).xy;
        uint bit = uint(lists != uvec2(0)) << layer % 32;
        found |= layer < 32 ? uvec2(bit, 0) : uvec2(0, bit);
        is_shaped = is_shaped || lists.y != 0;
    }
    if (corner == corner >> grid.shift << grid.shift) {
        tiles.at[tile] = found;
    }
    if (is_shaped) {
        ENQUEUE(shaped_blocks, corner.y << 16 | corner.x, BLOCKS_PER_GROUP);
    } else if (found != uvec2(0)) {
        ENQUEUE(plain_blocks, corner.y << 16 | corner.x, BLOCKS_PER_GROUP);
    }
}
