#version 450
#include "expressive/city.glsl"

UINTS(drawn);

layout(location = 0) flat out uint surface;
#if DISCARDS
layout(location = 1) flat out uint object;
#endif

// Parts of a building often share a wall's plane. Each rank is drawn this much nearer than the
// last, so that one of them wins all of it. In flat shading the walls look alike, and the
// shift would only bring buried faces to the surface.
const float RANK_PX = RANKS != 0 ? 0.06 : 0.0;

void main() {
    uvec4 triangle = FETCH(triangles, FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 3).r);
    gl_Position = clip_from_space(vertex_m(triangle[gl_VertexIndex % 3]));
    gl_Position.z = nearer_by(gl_Position.z, RANK_PX * float(triangle.w >> 29));
    surface = (triangle.w & ~(7u << 29)) + 1;
#if DISCARDS
    object = owner_of(triangle.x);
#endif
}
