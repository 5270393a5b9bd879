#version 450
// One thread for each cluster. It picks buildings or their block, and queues what can show.
#include "expressive/boxes.glsl"
#include "expressive/sunlight.glsl"

#ifdef STYLE_INDEX
#include "abstraction/validity.glsl"
#endif

#define FOR_LARGE 0
#define FOR_REST 1
#define FOR_SHADOWS 2
#define FOR_STROKES 3
#define FOR_WHOLE 4

layout(local_size_x = GROUP_SIZE) in;

layout(std140) uniform Culling {
    uint count;
    float margin_px;
} culling;

UVEC4S(clusters);
layout(std430) buffer Kept { uint at[]; } kept;

void main() {
    uint index = thread_index();
    if (index >= culling.count) {
        return;
    }
    uvec4 extent = FETCH(clusters, 2 * index);
    uvec4 contents = FETCH(clusters, 2 * index + 1);
    uint role = contents.w >> 5 & 3u;
    // All of a block and its buildings go by one point, so they switch together.
    vec2 block_m = ground_from_fixed(contents.xy);
    bool is_far = depth_of(vec3(block_m, height_at(block_m))) >= city.blocks_from_m;

    float height_m = dot(unpackHalf2x16(extent.w), city.height_scales);
    vec3 center_m = vec3(ground_from_fixed(extent.xy), 0.0);
    uint building = contents.w >> 7;
#if TERRAIN
    center_m.z = exaggerated_m(FETCH(footings, building).x);
    center_m.z -= skirt_at(center_m);
    height_m += base_of(building) - center_m.z;
#endif
    vec2 half_m = unpackHalf2x16(extent.z);
#if SHRINKS && !TERRAIN
    height_m = mix(height_m, FOOTPRINT_M, flatness_of(building));
#endif
    vec3 middle_m = center_m + vec3(0.0, 0.0, 0.5 * height_m), reach_m = vec3(half_m, 0.5 * height_m);
#ifdef STYLE_INDEX
    float shadow_m = SHADOWS != 0 || FOR_SUN != 0 ? (TERRAIN != 0 ? 4.0 : 1.0) * height_m * length(vec3(city.shadow_per_m, 1.0)) : 0.0;
    bool has_style = is_valid(building, middle_m, length(reach_m) + shadow_m);
#else
    bool has_style = true;
#endif
#if POSED && !SHADOWS && !FOR_SUN
    mat3x4 pose = drawn_from_built(building);
    reach_m = vec4(reach_m, 0.0) * mat3x4(abs(pose[0]), abs(pose[1]), abs(pose[2]));
    center_m = vec4(middle_m, 1.0) * pose - vec3(0.0, 0.0, reach_m.z);
#endif
    ScreenBox box = culled_box(center_m, reach_m.xy, 2.0 * reach_m.z, culling.margin_px);
#if FOR_SUN
    vec2 reach = (half_m + 0.5 * height_m * abs(city.shadow_per_m)) / sunlight.texel_m;
    vec2 off_middle = abs(sun_place(center_m + vec3(0.0, 0.0, 0.5 * height_m)).xy - 0.5 * sunlight.side);
    box.is_in_view = all(lessThan(off_middle, 0.5 * sunlight.side + reach));
    bool is_wanted = true;
#elif PURPOSE == FOR_LARGE
    bool is_wanted = box.is_large;
#elif PURPOSE == FOR_REST && OCCLUDES
    bool is_wanted = !box.is_large && !is_hidden(box);
#else
    bool is_wanted = !is_hidden(box);
#endif
    is_wanted = is_wanted && may_be_in_share(building, box.low_px, box.high_px);
#if !TRANSITION || !BLOCKS_BY_INTEREST
    is_wanted = is_wanted && role != (is_far ? IN_GROUP : STAND_IN);
#endif
    if (is_wanted && has_style && box.is_in_view) {
        ENQUEUE(kept, index, GROUP_SIZE / CLUSTER_ITEMS);
    }
}
