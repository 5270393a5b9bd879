#version 450
#include "arrays.glsl"
#include "view.glsl"

VEC4S(items);

// Pixels from the middle line, the width, and the depth.
layout(location = 0) out vec3 stroke;

void main() {
    vec2 corner = quad_corner(gl_VertexIndex);
    int first = gl_VertexIndex / (6 * SEGMENTS) * (SEGMENTS + 1), number = gl_VertexIndex / 6 % SEGMENTS + int(corner.x);
    vec4 point = FETCH(items, first + number);
    // Neighbouring segments share their corners, so they neither part nor overlap.
    vec2 along = FETCH(items, first + min(number + 1, SEGMENTS)).xy - FETCH(items, first + max(number - 1, 0)).xy;
    float across_px = (2.0 * corner.y - 1.0) * (0.5 * point.w + 0.5);
    gl_Position = clip_from_px(point.xy + perpendicular(normalize(along + 1e-6)) * across_px);
    stroke = vec3(across_px, point.w, point.z);
}
