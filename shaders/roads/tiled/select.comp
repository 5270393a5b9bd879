#version 450
// One thread for each record of the queued batches. Visibility is decided here, once a segment: it
// is queued if its generator is included and its splitter is not.
#include "roads/tiled/batches.glsl"
#include "roads/tiled/tiles.glsl"

layout(local_size_x = GROUP_SIZE) in;

UINTS(batches);
layout(std430) buffer Selected { uint at[]; } selected;

void select(uint item, bool exists, uint splitter, bool has_splitter, uvec2 ends, uint layer) {
    bool is_visible = exists && !(has_splitter && is_included(FETCH(segments, splitter)));
#if !TERRAIN
    Footprint footprint;
    is_visible = is_visible && find_footprint(vec4(node_m(ends.x), node_m(ends.y)), layers.at[layer], footprint);
#endif
    if (is_visible) {
        ENQUEUE_WITHIN(selected, item, GROUP_SIZE, grid.capacities.x, counters.wanted.x);
    }
}

void main() {
    uint item = thread_index() / BATCH_RECORDS;
    if (item >= FETCH(batches, QUEUE_LENGTH).r) {
        return;
    }
    uint rank = FETCH(batches, QUEUE_ITEMS + item).r * BATCH_RECORDS + thread_index() % BATCH_RECORDS;
    if (rank >= roads.segment_count) {
        return;
    }
    uint index = rank / CLUSTER_RECORDS * CLUSTER_RECORDS + (FETCH(segments, rank).w >> 6) % CLUSTER_RECORDS;
    uvec4 record = FETCH(segments, index);
    uint layer = layer_of(record, index);
    if (layer == NO_LAYER || !is_included(record)) {
        return;
    }
    uvec4 away = links_of(index);
    select(2 * index, away.x != 0, index - away.z, away.z != 0, record.x - uvec2(away.x, 0), layer);
    select(2 * index + 1, true, index + away.w, away.w != 0, record.x + uvec2(0, away.y), layer);
}
