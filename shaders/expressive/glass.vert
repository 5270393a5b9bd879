#version 450
// A translucent face. Its colour is the same all over, and so is found here.
#include "transparency/vertex.glsl"
#include "expressive/faces.glsl"

UINTS(drawn);
UINTS(creases);

layout(location = 0) out Pane {
    // From each side, as a share of the triangle; more than 1 from those that are no creases.
    vec3 from_sides;
    flat vec4 color;
    flat vec2 cover;
    flat uint face;
    flat uint object;
} pane;

// As in `surfaces.vert`.
const float RANK_PX = 0.06;
const float FAR_OFF = 1e3;

void main() {
    uint index = FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 3).r;
    uvec4 triangle = FETCH(triangles, index);
    int corner = gl_VertexIndex % 3;
    vec4 position = clip_from_space(vertex_m(triangle[corner]));
    position.z = nearer_by(position.z, RANK_PX * float(triangle.w >> 29));
    EMIT_VERTEX(position, gl_InstanceIndex);

    Face face = face_at(triangle.w & ~(7u << 29));
    uvec3 is_crease = uvec3(FETCH(creases, index).r) >> uvec3(0, 1, 2) & 1u;
    pane.from_sides = mix(vec3(FAR_OFF), vec3(equal(ivec3(corner), ivec3(0, 1, 2))), bvec3(is_crease));
    pane.color = face_color(face);
    pane.cover = cover_with(face.building, 1.0);
    pane.face = face.index;
    pane.object = face.building;
}
