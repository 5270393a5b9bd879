#version 450
// One thread for each cluster. It picks buildings or their block, and queues what can show.
#include "expressive/boxes.glsl"

#define FOR_LARGE 0
#define FOR_REST 1
#define FOR_SHADOWS 2
#define FOR_STROKES 3

layout(local_size_x = GROUP_SIZE) in;

layout(std140) uniform Culling {
    uint count;
    float margin_px;
} culling;

UVEC4S(clusters);
layout(std430) buffer Kept { uint at[]; } kept;

const uint IN_BLOCK = 1;
const uint IS_BLOCK = 2;

void main() {
    uint index = thread_index();
    if (index >= culling.count) {
        return;
    }
    uvec4 extent = FETCH(clusters, 2 * index);
    uvec4 contents = FETCH(clusters, 2 * index + 1);
    uint role = contents.w >> 8;
    // All of a block and its buildings go by one point, so they switch together.
    bool is_far = depth_of(vec3(ground_from_fixed(contents.xy), 0.0)) >= city.blocks_from_m;

    float height_m = dot(unpackHalf2x16(extent.w), city.height_scales);
    vec3 rise_m = PURPOSE == FOR_SHADOWS ? shadow_of(vec3(0.0, 0.0, height_m)) : vec3(0.0, 0.0, height_m);
    ScreenBox box = screen_box(ground_from_fixed(extent.xy), unpackHalf2x16(extent.z), rise_m, culling.margin_px);
#if PURPOSE == FOR_LARGE
    bool is_wanted = box.is_large;
#elif PURPOSE == FOR_REST && OCCLUDES
    bool is_wanted = !box.is_large && !is_hidden(box);
#else
    bool is_wanted = !is_hidden(box);
#endif
    if (is_wanted && box.is_in_view && role != (is_far ? IN_BLOCK : IS_BLOCK)) {
        ENQUEUE(kept, index, GROUP_SIZE / CLUSTER_ITEMS);
    }
}
