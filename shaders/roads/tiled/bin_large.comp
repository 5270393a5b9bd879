#version 450
// Several threads for each large stroke, which share its rows of tiles.
#include "roads/tiled/bin.glsl"

layout(std430) readonly buffer Large { uint at[]; } large;

void main() {
    uint item = thread_index() / THREADS_PER_LARGE_STROKE;
    if (item >= large.at[QUEUE_LENGTH]) {
        return;
    }
    Stroke stroke = find_stroke(large.at[QUEUE_ITEMS + item]);
    ivec2 rows = row_range(stroke.footprint);
    int first_row = rows.x + int(thread_index() % THREADS_PER_LARGE_STROKE);
    for (int row = first_row; row <= rows.y; row += THREADS_PER_LARGE_STROKE) {
        ivec2 columns = columns_in_row(stroke.footprint, row);
        uint entry = reserve(uint(columns.y - columns.x + 1));
        for (int column = columns.x; entry != 0 && column <= columns.y; column++) {
            enter(stroke, ivec2(column, row), entry++);
        }
    }
}
