// What the CPU reads back.
#ifndef TALLY_GLSL
#define TALLY_GLSL

layout(std430) buffer Tally { uint at[]; } tally;

// Pixels that had more fragments than room; nodes asked of the pool; the most layers of any pixel.
const uint OVERFLOWED = 0;
const uint NODES = 1;
const uint DEEPEST = 2;

layout(std140) uniform Tile {
    // The corners of what is not margin, which another tile counts.
    uvec4 kept_px;
} tile;

void count_overflow(ivec2 pixel, bool has_overflowed) {
    if (has_overflowed && all(greaterThanEqual(pixel, ivec2(tile.kept_px.xy))) && all(lessThan(pixel, ivec2(tile.kept_px.zw)))) {
        atomicAdd(tally.at[OVERFLOWED], 1u);
    }
}

#endif
