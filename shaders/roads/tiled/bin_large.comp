#version 450
// Several threads for each large stroke, which share its rows of tiles.
#include "roads/tiled/bin.glsl"

UINTS(pieces);

void main() {
    uint item = thread_index() / THREADS_PER_LARGE_STROKE;
    if (item >= FETCH(pieces, QUEUE_LENGTH).r) {
        return;
    }
    uint number = FETCH(pieces, QUEUE_ITEMS + item).r;
    Footprint footprint;
    Member member = member_of(number, selected_stroke(number), footprint);
    ivec2 rows = row_range(footprint);
    int first_row = rows.x + int(thread_index() % THREADS_PER_LARGE_STROKE);
    for (int row = first_row; row <= rows.y; row += THREADS_PER_LARGE_STROKE) {
        ivec2 columns = columns_in_row(footprint, row);
        uint entry = reserve(uint(columns.y - columns.x + 1));
        for (int column = columns.x; entry != 0 && column <= columns.y; column++) {
            enter(member, uvec2(column, row), entry++);
        }
    }
}
