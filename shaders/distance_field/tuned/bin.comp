#version 450
// One thread for each segment. Strokes that cover many tiles are put off to `bin_large.comp`.
#include "distance_field/tuned/bin.glsl"

const int MOST_TILES = 256;

layout(std430) writeonly buffer Queue { uint at[]; } queue;
// The workgroup counts for the queue (xyz) and its length (w).
layout(std430) buffer QueueSize { uvec4 at[]; } queue_size;

void put_off(uint index) {
    uint place = atomicAdd(queue_size.at[0].w, 1u);
    queue.at[place] = index;
    atomicMax(queue_size.at[0].x, min(place + 1, GROUPS_PER_ROW));
    atomicMax(queue_size.at[0].y, place / GROUPS_PER_ROW + 1);
    queue_size.at[0].z = 1;
}

void main() {
    uint index = group_index() * GROUP_SIZE + gl_LocalInvocationIndex;
    Stroke stroke;
    if (index >= roads.segment_count || !find_stroke(index, stroke)) {
        return;
    }
    ivec2 rows = row_range(stroke.footprint);
    ivec2 columns = column_range(stroke.footprint, vec2(0.0, 1.0));
    if ((rows.y - rows.x + 1) * (columns.y - columns.x + 1) > MOST_TILES) {
        put_off(index);
        return;
    }
    for (int row = rows.x; row <= rows.y; row++) {
        enter_in_row(stroke, row);
    }
}
