// What `objects.comp` leaves for every drawing of the city in a transition.
#ifndef STAGING_GLSL
#define STAGING_GLSL
#include "arrays.glsl"

#ifndef TRANSITION
#define TRANSITION 0
#define SHRINKS 0
#define POSED 0
#endif

// An object's part in a group, which is a block of buildings or a woodland.
const uint IN_GROUP = 0;
const uint STAND_IN = 1;
const uint ALONE = 2;

// A pose is the rows of a transformation and of its inverse; its turn, amount and opacity; and its object.
const uint POSE_VECTORS = 8;
const uint POSE_OF_BLOCKS = 1;

layout(std140) uniform Poses {
    vec4 at[POSE_VECTORS * 128];
} poses;

#if TRANSITION
// For a building, twelve bits each of its height and its opacity, and then its pose. For a tree, a byte
// each of the size of its card and of its sprites, of how ragged those are, and of its interest.
UINTS(statures);

// The share of its height that an object has, and its opacity.
vec2 stature_of(uint object) {
    // The highest code must give exactly 1, however a GPU rounds the quotient.
    return min(vec2(uvec2(FETCH(statures, object).r) >> uvec2(0, 12) & 0xfffu) / 4094.99, 1.0);
}

uint pose_of(uint object) {
    return POSE_VECTORS * (FETCH(statures, object).r >> 24);
}
#endif

// Both are applied as `vec4(point, 1) * matrix`.
mat3x4 drawn_from_built(uint object) {
#if POSED
    uint pose = pose_of(object);
    return mat3x4(poses.at[pose], poses.at[pose + 1], poses.at[pose + 2]);
#else
    return mat3x4(1.0);
#endif
}

mat3x4 built_from_drawn(uint object) {
#if POSED
    uint pose = pose_of(object);
    return mat3x4(poses.at[pose + 3], poses.at[pose + 4], poses.at[pose + 5]);
#else
    return mat3x4(1.0);
#endif
}

vec3 transformed(mat3x4 matrix, vec3 vector, float w) {
    return POSED != 0 ? vec4(vector, w) * matrix : vector;
}

// How an object is turned, as a unit vector, and how far it is transformed.
vec3 turn_of(uint object) {
#if POSED
    return poses.at[pose_of(object) + 6].xyz;
#else
    return vec3(1.0, 0.0, 0.0);
#endif
}

#endif
