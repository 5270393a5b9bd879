#version 450
#include "arrays.glsl"
#include "space.glsl"
#include "ground/plan.glsl"

IVEC2S(points);
UVEC4S(triangles);

layout(location = 0) flat out float cover;

void main() {
    uvec4 triangle = FETCH(triangles, gl_VertexIndex / 3);
    vec2 point_m = ground_from_fixed(uvec2(FETCH(points, triangle[gl_VertexIndex % 3]).xy));
    gl_Position = vec4(2.0 * share_of(squares.at[0], point_m) - 1.0, 0.5, 1.0);
    cover = float(triangle.w) / 255.0;
}
