#version 450
// Binning on a terrain, first step. One thread for each stroke, which is queued once for each coarse
// node of the sight tree that it can touch, so that no thread has much to do.
#include "roads/sight/walk.glsl"
#include "roads/tiled/strokes.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(std430) writeonly buffer Strokes { uvec4 at[]; } strokes;
layout(std430) writeonly buffer StrokeLayers { uint at[]; } stroke_layers;
layout(std430) buffer Pieces { uint at[]; } pieces;

void main() {
    uint number = thread_index();
    if (number >= selected_count()) {
        return;
    }
    Stroke stroke = selected_stroke(number);
    strokes.at[2 * number] = floatBitsToUint(stroke.nodes_m);
    strokes.at[2 * number + 1] = details_of(stroke);
    stroke_layers.at[number] = stroke.layer;

    uint capacity = grid.capacities.y;
    Walk walk = walk_below(ROOT, sight.coarse_depth, stroke.nodes_m, reach_of(layers.at[stroke.layer]));
    for (uint code = next_touched(walk); code != NO_NODE; code = next_touched(walk)) {
        ENQUEUE_WITHIN(pieces, number << 10 | code, GROUP_SIZE, capacity, counters.wanted.y);
    }
}
