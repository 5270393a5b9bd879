#version 450
// One thread for each stroke. Those that cover many tiles are put off to `bin_large.comp`.
#include "roads/tiled/bin.glsl"

const int MOST_TILES = 32;

layout(std430) writeonly buffer Strokes { uvec4 at[]; } strokes;
layout(std430) buffer Large { uint at[]; } large;

void main() {
    if (thread_index() >= FETCH(selected, QUEUE_LENGTH).r) {
        return;
    }
    Stroke stroke = find_stroke(thread_index());
    ivec2 rows = row_range(stroke.footprint);
    ivec2 columns = column_range(stroke.footprint, vec2(0.0, 1.0));
    int tile_count = (rows.y - rows.x + 1) * (columns.y - columns.x + 1);
    bool is_large = tile_count > MOST_TILES;
    // At least one, so that room for all entries means room for all strokes.
    uint entry = reserve(is_large ? 1 : max(tile_count, 1));
    if (is_large) {
        ENQUEUE(large, stroke.number, GROUP_SIZE / THREADS_PER_LARGE_STROKE);
    }
    if (entry == 0 || stroke.number >= grid.capacity) {
        return;
    }
    strokes.at[2 * stroke.number] = floatBitsToUint(stroke.nodes_m);
    strokes.at[2 * stroke.number + 1] = uvec4(stroke.length_bits, stroke.ends, 0);

    // One loop over rows and columns together, so that neighbouring threads keep in step.
    int row = is_large || tile_count == 0 ? rows.y + 1 : rows.x;
    for (int step = 0; row <= rows.y; entry++) {
        ivec2 span = columns_in_row(stroke.footprint, row);
        // Rounding must not take a row past the room that was reserved.
        span = ivec2(max(span.x, columns.x), min(span.y, columns.y));
        if (span.x <= span.y) {
            enter(stroke, ivec2(span.x + step, row), entry);
        }
        bool is_row_done = span.x + step >= span.y;
        step = is_row_done ? 0 : step + 1;
        row += int(is_row_done);
    }
}
