#version 450
#include "view.glsl"
#include "abstraction/plate.glsl"

void main() {
    gl_Position = clip_from_px(vec2(plate.corner_px) + vec2(plate.size_px) * quad_corner(gl_VertexIndex));
}
