#version 450
// Colours stay as they are coded, so a picture reaches the window byte for byte.
uniform sampler2D picture;

layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 tint;
layout(location = 0) out vec4 color;

void main() {
    color = tint * textureLod(picture, uv, 0.0);
}
