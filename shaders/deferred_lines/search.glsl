// The search grid and its quadtrees (section 3.3). `index/mod.rs` describes the buffers.
#ifndef SEARCH_GLSL
#define SEARCH_GLSL
#include "arrays.glsl"
#include "space.glsl"

const int MOST_DEPTH = 8;

layout(std140) uniform Search {
    // The cell under the camera's centre, which may be outside the grid, and its south-western corner.
    ivec2 center_cell;
    vec2 center_cell_m;
    ivec2 size;
    float cell_m;
    // A segment is found from every point this near to it.
    float margin_m;
    // The widest reach of any layer, as from `reach_of`.
    vec2 reach;
} search;

UINTS(roots);
UVEC2S(quads);
UINTS(references);
UVEC2S(attributed);

ivec2 cell_at(vec2 point_m) {
    const float FAR = 1e8;
    return ivec2(clamp(floor((point_m - search.center_cell_m) / search.cell_m), -FAR, FAR)) + search.center_cell;
}

vec2 cell_corner_m(ivec2 cell) {
    return vec2(cell - search.center_cell) * search.cell_m + search.center_cell_m;
}

uint root_of(ivec2 cell) {
    return FETCH(roots, cell.y * search.size.x + cell.x).r;
}

// A node's first child or 0 (x), and the range of its references (yz).
uvec3 quad_at(uint index) {
    return uvec3(FETCH(quads, index).xy, FETCH(quads, index + 1).y);
}

#endif
