#version 450
#include "expressive/sunlight.glsl"

UINTS(drawn);

void main() {
    uvec4 triangle = FETCH(triangles, FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 3).r);
    vec3 place = sun_place(built_vertex_m(triangle[gl_VertexIndex % 3]));
    gl_Position = vec4(2.0 * place.xy / sunlight.side - 1.0, clamp(place.z, 0.0, 1.0), 1.0);
}
