// The scenario's blend functions, which `table.rs` lays out. An entry is eight values.
#ifndef TABLE_GLSL
#define TABLE_GLSL
#include "arrays.glsl"
#include "abstraction/interest.glsl"

// As `FeatureType`.
const uint TYPE_LANDMARK = 6;
const uint TYPE_DECIDUOUS = 7;
const uint TYPE_TERRAIN = 9;

const uint BY_FRAGMENT = 0;
const uint BY_OBJECT_FOCUS = 1;
const uint BY_GROUP_FOCUS = 2;

UVEC4S(blend_table);

// Where a type's row of statures starts.
uint statures_of(uint type) {
    return 10 * type * STEPS;
}

// Where its row of each style's blend values starts, for one role and one interpolation.
uint values_of(uint type, uint role, uint interpolation) {
    return statures_of(type) + (1 + 3 * role + interpolation) * STEPS;
}

mat2x4 unpack_entry(uvec4 words) {
    return mat2x4(unpackUnorm2x16(words.x), unpackUnorm2x16(words.y), unpackUnorm2x16(words.z), unpackUnorm2x16(words.w));
}

uvec4 pack_entry(mat2x4 entry) {
    return uvec4(packUnorm2x16(entry[0].xy), packUnorm2x16(entry[0].zw), packUnorm2x16(entry[1].xy), packUnorm2x16(entry[1].zw));
}

mat2x4 entry_at(uint row, float interest) {
    return unpack_entry(FETCH(blend_table, row + step_of(interest)));
}

mat2x4 normalised(mat2x4 values) {
    return values * (1.0 / max(dot(values[0] + values[1], vec4(1.0)), 1e-9));
}

#endif
