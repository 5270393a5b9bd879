#version 450
// One thread for each segment. Those that start a stroke in view are queued, so that the threads
// that bin are all busy.
#include "queue.glsl"
#include "roads/footprint.glsl"
#include "roads/tiled/look_table.glsl"
#include "roads/tiled/simplify.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(std430) buffer Selected { uint at[]; } selected;

void main() {
    uint index = thread_index();
    if (index >= roads.segment_count) {
        return;
    }
    uvec4 first = FETCH(segments, index);
    uint layer = layer_of(first, index);
    if (layer == NO_LAYER || !is_kept(first)) {
        return;
    }
    vec4 nodes_m = vec4(node_m(first.x), node_m(last_of_stroke(first, index).x + 1));
    Footprint footprint;
    if (find_footprint(nodes_m, layers.at[layer], footprint)) {
        ENQUEUE(selected, index, GROUP_SIZE);
    }
}
