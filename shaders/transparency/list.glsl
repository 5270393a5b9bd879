// Nodes are numbered from 1, and 0 ends a list. A node is its colour as four halves, the bits of
// its nearness, and the next node.
#ifndef LIST_GLSL
#define LIST_GLSL

const uint POOL_WIDTH = 4096;
const int BLOCK_PX = 8;
// Set in the head of a list that lost a fragment to a full pool.
const uint HAS_LOST = 1u << 31;

ivec2 place_of(uint node) {
    return ivec2((node - 1) % POOL_WIDTH, (node - 1) / POOL_WIDTH);
}

#endif
