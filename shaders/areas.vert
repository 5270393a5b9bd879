#version 450
// Ground cover, in the order of painting.
#include "arrays.glsl"
#include "space.glsl"

IVEC2S(points);
// Three points; a kind, and from bit 4 the foliage.
UVEC4S(triangles);

layout(std140) uniform Tints {
    vec4 at[AREA_KINDS];
} tints;

layout(location = 0) flat out vec4 tint;
layout(location = 1) flat out uint kind;

void main() {
    uvec4 triangle = FETCH(triangles, gl_VertexIndex / 3);
    gl_Position = clip_from_space(vec3(ground_from_fixed(uvec2(FETCH(points, triangle[gl_VertexIndex % 3]).xy)), 0.0));
    // There is no depth test, and a parallel view's depth range need not hold the whole sea.
    gl_Position.z = is_perspective() ? gl_Position.z : 0.5;
    kind = triangle.w & 0xfu;
    tint = tints.at[kind];
}
