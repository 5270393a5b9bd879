#version 450

struct Vertex {
    // From -1 to 1 across the window.
    float x, y;
    float u, v;
    uint color;
};

layout(std430) readonly buffer Vertices { Vertex at[]; } vertices;

layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 tint;

void main() {
    Vertex vertex = vertices.at[gl_VertexIndex];
    gl_Position = vec4(vertex.x, vertex.y, 0.0, 1.0);
    uv = vec2(vertex.u, vertex.v);
    tint = unpackUnorm4x8(vertex.color);
}
