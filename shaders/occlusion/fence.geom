#version 450
#include "occlusion/fence.glsl"

layout(points) in;
layout(triangle_strip, max_vertices = 4) out;

layout(location = 0) in ivec2 piece_and_instance[];

void main() {
    for (int corner = 0; corner < 4; corner++) {
        set_corner(piece_and_instance[0].x, vec2(corner & 1, corner >> 1), piece_and_instance[0].y);
        EmitVertex();
    }
}
