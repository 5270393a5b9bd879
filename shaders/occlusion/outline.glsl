// What finding silhouettes and drawing outlines share.
//
// A mark is a fence's fragment on a silhouette: its cell, the bits of its nearness, its piece with a
// bit each for whether the silhouette passes to its right and under it, and as two halves how its
// nearness changes to the cells there, as a share of what a cell measures.
#include "space.glsl"

layout(std140) uniform Outline {
    // Near and far.
    vec2 thickness_px;
} outline;

uniform sampler2D depths;

// The last bits of a nearness in the k-buffer tell routes apart.
const uint ROUTE_BITS = 15;

const uint PASSES_RIGHT = 1;
const uint PASSES_UNDER = 2;

// What must be nearer than a fence to hide it. On a terrain this keeps out the ground at its foot.
const float SLACK_PX = TERRAIN != 0 ? 3.0 : 0.25;

vec2 middle_px(ivec2 cell) {
    return (vec2(cell) + 0.5) * CELL_PX;
}

float nearness_per_cell(float nearness) {
    return nearer_by(nearness, CELL_PX) - nearness;
}

bool is_hidden(vec2 px, float nearness) {
    return texelFetch(depths, min(ivec2(px), textureSize(depths, 0) - 1), 0).r > nearer_by(nearness, SLACK_PX * view.samples);
}
