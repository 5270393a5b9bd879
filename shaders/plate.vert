#version 450
// Two triangles in the bottom right corner, or the top left one, the size of the plate's image.
#include "view.glsl"

uniform sampler2D plate;

layout(location = 0) out vec2 texel;

void main() {
    vec2 size_px = vec2(textureSize(plate, 0));
    texel = quad_corner(gl_VertexIndex) * size_px;
    gl_Position = clip_from_px((view.image_size_px - size_px) * float(AT_BOTTOM_RIGHT) - view.origin_px + texel);
}
