#version 450
// One thread for each cluster of records. If it is in view, its records are queued in batches, from
// the largest errors down to the first batch that the threshold leaves out entirely.
#include "roads/tiled/batches.glsl"

layout(local_size_x = GROUP_SIZE) in;

UVEC4S(clusters);
layout(std430) buffer Batches { uint at[]; } batches;

// The widest reach of the layers that a range of categories can be drawn in, or none.
vec2 widest_reach(uint first, uint last) {
    vec2 reach = SELECTS != 0 && roads.route_layer != NO_LAYER ? reach_of(layers.at[roads.route_layer % MOST_LAYERS]) : vec2(0.0);
    for (uint category = first; category <= last; category++) {
        uint layer = categories.at[category / 4][category % 4];
        reach = max(reach, float(layer != NO_LAYER) * reach_of(layers.at[layer % MOST_LAYERS]));
    }
    return reach;
}

bool is_in_view(vec2 center_m, vec2 half_m, vec2 reach) {
    // The box lies within this far of its longer middle line.
    vec2 along_m = half_m.x > half_m.y ? vec2(half_m.x, 0.0) : vec2(0.0, half_m.y);
    vec4 line_m = vec4(center_m - along_m, center_m + along_m);
    reach.x += min(half_m.x, half_m.y);
#if TERRAIN
    Walk walk = walk_below(ROOT, sight.coarse_depth, line_m, reach);
    return touches(ROOT, line_m, reach) && next_touched(walk) != NO_NODE;
#else
    Footprint footprint;
    return find_footprint(line_m, Layer(0, 0, 0.0, reach.x, reach.y, 0.0), footprint);
#endif
}

void main() {
    uint cluster = thread_index();
    if (cluster * CLUSTER_RECORDS >= roads.segment_count) {
        return;
    }
    uvec4 box = FETCH(clusters, 3 * cluster);
    uvec4 errors = FETCH(clusters, 3 * cluster + 1);
    uvec4 contents = FETCH(clusters, 3 * cluster + 2);
    vec2 center_m = 0.5 * (ground_from_fixed(box.xy) + ground_from_fixed(box.zw));
    vec2 half_m = 0.5 * anchor.unit_m * vec2(box.zw - box.xy);
    vec2 reach = widest_reach(contents.y, contents.z);
    bool is_wanted = reach.y > 0.0 && is_in_view(center_m, half_m, reach);

    // A little less, so that rounding cannot leave out a point that passes its own test.
    float least_m = 0.99 * threshold_within(center_m, 1.01 * (length(half_m) + radius_from_code(contents.x)));
    for (uint batch = 0; is_wanted && batch < CLUSTER_BATCHES; batch++) {
        uint rank = errors[batch / 2] >> 16 * (batch % 2) & 0xffffu;
        is_wanted = rank > ALWAYS_INCLUDED || rank > 0 && error_from_code(rank - 1) > least_m;
        if (is_wanted) {
            ENQUEUE(batches, cluster * CLUSTER_BATCHES + batch, GROUP_SIZE / BATCH_RECORDS);
        }
    }
}
