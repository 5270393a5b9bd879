#version 450

uniform sampler2D plate;

layout(location = 0) in vec2 texel;
layout(location = 0) out vec4 color;

void main() {
    color = texelFetch(plate, ivec2(texel), 0);
}
