// The selected segments, as strokes.
#include "roads/tiled/batches.glsl"
#include "roads/tiled/tiles.glsl"

UINTS(selected);

uint selected_count() {
    return min(FETCH(selected, QUEUE_LENGTH).r, grid.capacities.x);
}

Stroke selected_stroke(uint number) {
    uint item = FETCH(selected, QUEUE_ITEMS + number).r;
    uvec4 away = links_of(item / 2);
    return stroke_of(item / 2 - (1 - item % 2) * away.x, item % 2 == 0 ? away.x : away.y);
}

// A stroke's second texel. Its two lengths leave no room for the layer, which only binning needs.
uvec4 details_of(Stroke stroke) {
    return uvec4(floatBitsToUint(stroke.lengths_m), stroke.ends);
}
