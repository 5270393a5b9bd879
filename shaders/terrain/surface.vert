#version 450
// The rest of a chunk's word says how many levels coarser its neighbours to the west, east, south
// and north are, in three bits each.
#include "terrain/chunk.glsl"

// Along a coarser neighbour, vertices fall together on that one's, which leaves no crack and no
// T-junction.
ivec2 stitched(ivec2 place, Chunk chunk) {
    ivec4 steps = ivec4(uvec4(chunk.rest) >> uvec4(0, 3, 6, 9) & 7u);
    steps *= ivec4(equal(place.xxyy, ivec4(chunk.first, chunk.last).xzyw));
    ivec2 level = chunk.level + ivec2(steps.z + steps.w, steps.x + steps.y);
    return mix(place >> level << level, place, greaterThanEqual(place, terrain.last_sample));
}

void main() {
    int row = gl_VertexIndex / ROW_VERTICES;
    Chunk chunk = chunk_at(row / CELLS);
    ivec2 in_row = place_in_row(gl_VertexIndex);
    ivec2 place = chunk.first + (ivec2(in_row.x, row % CELLS + 1 - in_row.y) << chunk.level);
    // Twice, as a vertex that moves along one side may arrive on another.
    place = stitched(stitched(place, chunk), chunk);
    gl_Position = clip_from_space(sample_point_m(min(place, terrain.last_sample)));
}
