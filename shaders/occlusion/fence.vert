#version 450
#include "occlusion/fence.glsl"

void main() {
    set_corner(gl_VertexIndex / 6, quad_corner(gl_VertexIndex), gl_InstanceIndex);
}
