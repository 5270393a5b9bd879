#version 450
// One thread for each building, block and tree. It finds what follows from the interest at the middle
// of the object and of its group; see `staging.glsl` and `weights.glsl`.
#include "expressive/city.glsl"
#include "abstraction/table.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(std140) uniform Troupe {
    vec2 landmark_range;
    uint objects;
    uint trees;
    uint poses;
} troupe;

UVEC4S(features);
layout(std430) writeonly buffer Statures { uint at[]; } statures;
layout(std430) writeonly buffer Blends { uvec4 at[]; } blends;

float interest_of_object(uint object) {
    uvec4 feature = FETCH(features, object);
    vec3 middle_m = vec3(ground_from_fixed(feature.xy), 0.5 * dot(unpackHalf2x16(feature.z), city.height_scales));
#if TERRAIN
    middle_m.z += base_of(object);
#endif
    return interest_at(middle_m);
}

float interest_of_tree(uint index) {
    uvec4 tree = FETCH(trees, index);
    vec2 point_m = ground_from_fixed(tree.xy);
    return interest_at(vec3(point_m, height_at(point_m) + 0.5 * unpackHalf2x16(tree.z).x));
}

bool goes_by_group(uint type) {
    return entry_at(statures_of(type), 0.0)[1].w > 0.5;
}

vec2 pair_of(mat2x4 entry, uint role) {
    return role == IN_GROUP ? entry[0].xy : role == STAND_IN ? entry[0].zw : entry[1].xy;
}

// 0 if it has none.
uint find_pose(uint object, uint type) {
    uint found = 0;
    for (uint left = type == TYPE_LANDMARK ? troupe.poses - 1 : 0; left > POSE_OF_BLOCKS; left--) {
        found = max(found, poses.at[POSE_VECTORS * left + 7].x == float(object) ? left : 0);
    }
    return found;
}

void stage_object(uint object) {
    uint kinds = FETCH(features, object).w;
    uint type = kinds & 0xfu, role = BLOCKS_BY_INTEREST != 0 ? kinds >> 4 & 3u : ALONE;
    vec2 interests = vec2(interest_of_object(object), interest_of_object(kinds >> 6));
    float interest = goes_by_group(type) ? interests.y : interests.x;
    vec2 stature = pair_of(entry_at(statures_of(type), interest), role);

    uint pose = role == STAND_IN ? POSE_OF_BLOCKS : find_pose(object, type);
    float untransformed = smoothstep(troupe.landmark_range.x, troupe.landmark_range.y + 1e-6, interests.x);
    stature.y *= type != TYPE_LANDMARK ? 1.0 : pose == 0 ? untransformed : poses.at[POSE_VECTORS * pose + 6].w;
    uvec2 bits = uvec2(4095.0 * stature + 0.5);
    statures.at[object] = bits.x | bits.y << 12 | pose << 24;

    // A trace of the styles that its shape goes by colours any fragment for which no other is valid.
    const float TRACE = 1e-3;
    uint row = values_of(type, role, BY_FRAGMENT);
    mat2x4 of_shape = entry_at(row, interest) + entry_at(row + STEPS, interest) + entry_at(row + 2 * STEPS, interest);
    mat2x4 values = entry_at(row + BY_OBJECT_FOCUS * STEPS, interests.x) + entry_at(row + BY_GROUP_FOCUS * STEPS, interests.y);
    blends.at[2 * object] = pack_entry(0.25 * (values + TRACE * normalised(of_shape)));
    blends.at[2 * object + 1] = uvec4(row, floatBitsToUint(interests), 0);
}

void stage_tree(uint index) {
    uint kinds = FETCH(trees, index).w, type = TYPE_DECIDUOUS + (kinds & 1u);
    float interest = interest_of_tree(goes_by_group(type) ? kinds >> 3 : index);
    // Its colours will go by the byte, so its size must too where a range ends.
    float rounded = round(255.0 * interest) / 255.0;
    mat2x4 entry = entry_at(statures_of(type), interest);
    vec2 sizes = pair_of(entry, kinds >> 1 & 3u) * sign(pair_of(entry_at(statures_of(type), rounded), kinds >> 1 & 3u));
    statures.at[troupe.objects + index] = packUnorm4x8(vec4(sizes, entry[1].z, rounded));
}

void main() {
    uint index = thread_index();
    if (index < troupe.objects) {
        stage_object(index);
    } else if (index < troupe.objects + troupe.trees) {
        stage_tree(index - troupe.objects);
    }
}
