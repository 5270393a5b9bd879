#version 450
// Two triangles in the bottom right corner, the size of the credit's image.
#include "view.glsl"

uniform sampler2D credit;

layout(location = 0) out vec2 texel;

void main() {
    vec2 size_px = vec2(textureSize(credit, 0));
    texel = quad_corner(gl_VertexIndex) * size_px;
    gl_Position = clip_from_px(view.image_size_px - view.origin_px - size_px + texel);
}
