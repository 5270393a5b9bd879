#version 450
// One thread for each stroke. Those that cover many tiles are put off to `bin_large.comp`.
#include "roads/tiled/bin.glsl"

const int MOST_TILES = 32;

layout(std430) writeonly buffer Strokes { uvec4 at[]; } strokes;
layout(std430) buffer Pieces { uint at[]; } pieces;

void main() {
    uint number = thread_index();
    if (number >= selected_count()) {
        return;
    }
    Stroke stroke = selected_stroke(number);
    Footprint footprint;
    Member member = member_of(number, stroke, footprint);
    strokes.at[2 * number] = floatBitsToUint(stroke.nodes_m);
    strokes.at[2 * number + 1] = details_of(stroke);

    ivec2 rows = row_range(footprint);
    ivec2 columns = column_range(footprint, vec2(0.0, 1.0));
    int tile_count = (rows.y - rows.x + 1) * (columns.y - columns.x + 1);
    bool is_large = tile_count > MOST_TILES;
    if (is_large) {
        ENQUEUE(pieces, number, GROUP_SIZE / THREADS_PER_LARGE_STROKE);
    }
    uint entry = is_large || tile_count == 0 ? 0 : reserve(tile_count);

    // One loop over rows and columns together, so that neighbouring threads keep in step.
    int row = entry == 0 ? rows.y + 1 : rows.x;
    for (int step = 0; row <= rows.y; entry++) {
        ivec2 span = columns_in_row(footprint, row);
        // Rounding must not take a row past the room that was reserved.
        span = ivec2(max(span.x, columns.x), min(span.y, columns.y));
        if (span.x <= span.y) {
            enter(member, uvec2(span.x + step, row), entry);
        }
        bool is_row_done = span.x + step >= span.y;
        step = is_row_done ? 0 : step + 1;
        row += int(is_row_done);
    }
}
