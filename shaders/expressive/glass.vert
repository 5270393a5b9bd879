#version 450
// A translucent face. It has many fragments, so what can be is found here.
#include "transparency/vertex.glsl"
#include "expressive/triangles.glsl"
#include "expressive/faces.glsl"
#include "expressive/pane.glsl"

UINTS(drawn);
UINTS(creases);

layout(location = 0) out PANE pane;

// As in `surfaces.vert`.
const float RANK_PX = 0.06;
const float FAR_OFF = 1e3;
// In the styles that have strokes, those are the main lines.
const float LINE_STRENGTH = STYLE == STYLE_SKETCH || STYLE == STYLE_BLUEPRINT ? 0.45 : 1.0;

void main() {
    uint index = FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 3).r;
    uvec4 triangle = FETCH(triangles, index);
    int corner = gl_VertexIndex % 3;
    vec3 point_m = vertex_m(triangle[corner]);
    vec4 position = clip_from_space(point_m);
    position.z = nearer_by(position.z, lead_px(triangle, true));
#if TRANSITION
    position.z = nearer_by(position.z, STYLE_PX);
#endif
    EMIT_VERTEX(position, gl_InstanceIndex);

    Face face = face_at(face_of(triangle));
    uvec3 is_crease = uvec3(FETCH(creases, index).r) >> uvec3(0, 1, 2) & 1u;
    pane.from_sides = mix(vec3(FAR_OFF), vec3(equal(ivec3(corner), ivec3(0, 1, 2))), bvec3(is_crease));
    float air = clearness(depth_of(point_m));
    pane.color = mix(inks.background, face_color(face), air);
    pane.line = inks.line * LINE_STRENGTH * edge_strength(m_per_px_at(depth_of(point_m)) * view.samples) * air;
    pane.line_px = 0.6 * view.samples;
    pane.cover = cover_with(face.building, 1.0);
    pane.face = face.index;
    pane.object = face.building;
}
