#version 450
// Two triangles in the bottom right corner, the size of the credit's image.
#include "view.glsl"

uniform sampler2D credit;

layout(location = 0) out vec2 texel;

const vec2 CORNERS[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(0, 1), vec2(0, 1), vec2(1, 0), vec2(1, 1));

void main() {
    vec2 size_px = vec2(textureSize(credit, 0));
    texel = CORNERS[gl_VertexIndex] * size_px;
    gl_Position = clip_from_px(view.size_px - size_px + texel);
}
