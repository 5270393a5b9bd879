// The grid of screen tiles. Each has two linked lists of strokes for every layer: one of those
// with two round caps, which are cheap to measure, and one of those with shaped ends.
//
//   tiles     per tile: a bit for each layer that has strokes (xy), their number (z), and whether
//             any is shaped (w)
//   heads     per tile and layer: the first entry of each list, or 0
//   geometry  per entry: both nodes, in ground metres
//   links     per entry: the next entry, the length at the first node, and both ends
#include "distance_field/frame.glsl"

// Tiles are shaded in square blocks. Unless the image is very large, a tile is one block.
const uint BLOCK_SHIFT = 3;
const uint BLOCK_PX = 1 << BLOCK_SHIFT;

layout(std140) uniform Grid {
    uvec2 size;
    // A tile's side is 2 to this power, in pixels.
    uint shift;
    // How many entries there is room for.
    uint capacity;
} grid;

uint tile_index(uvec2 tile) {
    return tile.y * grid.size.x + tile.x;
}

uint head_index(uint tile, uint layer) {
    return tile * roads.layer_count + layer;
}
