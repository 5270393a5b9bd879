#version 450

layout(location = 0) flat in float cover;
layout(location = 0) out float stored;

void main() {
    stored = cover;
}
