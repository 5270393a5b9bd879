#version 450
// One thread for each segment. Strokes that cover many tiles are put off to `bin_large.comp`.
#include "distance_field/tuned/bin.glsl"

const int MOST_TILES = 256;

layout(std430) buffer Large { uint at[]; } large;

void main() {
    uint index = thread_index();
    Stroke stroke;
    if (index >= roads.segment_count || !find_stroke(index, stroke)) {
        return;
    }
    ivec2 rows = row_range(stroke.footprint);
    ivec2 columns = column_range(stroke.footprint, vec2(0.0, 1.0));
    if ((rows.y - rows.x + 1) * (columns.y - columns.x + 1) > MOST_TILES) {
        ENQUEUE(large, index, 1);
        return;
    }
    for (int row = rows.x; row <= rows.y; row++) {
        enter_in_row(stroke, row);
    }
}
