#version 450
#include "view.glsl"
#include "ground/waterlines.glsl"

void main() {
    gl_Position = clip_from_px(mix(waterlines.box_px.xy, waterlines.box_px.zw, quad_corner(gl_VertexIndex)));
}
