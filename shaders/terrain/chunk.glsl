// The chunks of a frame, a word each: its place in bits 0 to 15, its level in 16 to 19, and the rest.
#include "terrain/heights.glsl"

const int CELLS = 16;
const uint MOST_CHUNKS = 4096;
// A row of cells is a strip, with its first and last vertex doubled to part it from the next.
const int ROW_VERTICES = 2 * (CELLS + 1) + 2;

layout(std140) uniform Chunks {
    uvec4 at[MOST_CHUNKS / 4];
} chunks;

struct Chunk {
    // The samples at its corners, which may lie beyond the grid.
    ivec2 first;
    ivec2 last;
    int level;
    uint rest;
};

Chunk chunk_at(int index) {
    uint word = chunks.at[index / 4][index % 4];
    int level = int(word >> 16 & 0xfu);
    ivec2 first = ivec2(word & 0xffu, word >> 8 & 0xffu) * CELLS << level;
    return Chunk(first, first + (CELLS << level), level, word >> 20);
}

// How far along its row a vertex is, and whether it is the second of its pair.
ivec2 place_in_row(int vertex) {
    int place = clamp(vertex % ROW_VERTICES - 1, 0, 2 * CELLS + 1);
    return ivec2(place / 2, place % 2);
}
