#version 450
#include "view.glsl"

layout(std140) uniform Backdrop {
    vec4 ground;
    vec4 background;
} backdrop;

layout(location = 0) flat in vec4 tint;
layout(location = 0) out vec4 color;

void main() {
#if HAZY
    color = mix(backdrop.background, tint, visibility_at(gl_FragCoord.y));
#else
    color = tint;
#endif
}
