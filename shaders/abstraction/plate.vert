#version 450
#include "view.glsl"
#include "abstraction/plate.glsl"

void main() {
    gl_Position = clip_from_px(mix(vec2(plate.box_px.xy), vec2(plate.box_px.zw), quad_corner(gl_VertexIndex)));
}
