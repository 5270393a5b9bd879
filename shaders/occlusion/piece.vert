#version 450
// A point for each piece, for `fence.geom`.

layout(location = 0) out ivec2 piece_and_instance;

void main() {
    piece_and_instance = ivec2(gl_VertexIndex, gl_InstanceIndex);
}
