// The grid of screen tiles. Each has two linked lists of strokes for every layer: one of those
// with two round caps, which are cheap to measure, and one of those with shaped ends.
//
//   strokes  two texels each: both nodes in ground metres; the lengths at both, and both ends
//   entries  the next entry of the list, or 0, and a stroke
//   heads    per tile and layer: the first entry of each list, or 0
//   tiles    per tile: a bit for each layer that has strokes
#ifndef TILES_GLSL
#define TILES_GLSL
#include "roads/frame.glsl"

// Tiles are shaded in square blocks. Unless the image is very large, a tile is one block.
const uint BLOCK_SHIFT = 3;
const uint BLOCK_PX = 1 << BLOCK_SHIFT;

// Every loop must be bounded, so a tile's lists must be. A frame in which some tile has more
// strokes than this is drawn again with THINS, which lets a bounded number more into each tile.
const uint CROWDED = 16384;
const uint SIGNATURES = 32768;

layout(std140) uniform Grid {
    // How many strokes, pieces of strokes and entries there is room for.
    uvec3 capacities;
    // A tile's side is 2 to this power, in pixels.
    uint shift;
    uvec2 size;
} grid;

layout(std430) buffer Counters {
    // How many of those were asked for. The first two are left at 0 while there is room.
    uvec3 wanted;
    uint is_crowded;
} counters;

uint tile_index(uvec2 tile) {
    return tile.y * grid.size.x + tile.x;
}

uint head_index(uint tile, uint layer) {
    return tile * roads.layer_count + layer;
}

#endif
