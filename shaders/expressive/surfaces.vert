#version 450
#include "expressive/city.glsl"
#include "expressive/triangles.glsl"

UINTS(drawn);

layout(location = 0) flat out uint surface;
#if DISCARDS
layout(location = 1) flat out uint object;
#endif

void main() {
    uvec4 triangle = FETCH(triangles, FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 3).r);
    gl_Position = clip_from_space(vertex_m(triangle[gl_VertexIndex % 3]));
    gl_Position.z = nearer_by(gl_Position.z, lead_px(triangle, RANKS != 0));
    surface = face_of(triangle) + 1;
#if DISCARDS
    object = owner_of(triangle.x);
#endif
}
