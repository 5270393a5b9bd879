#version 450
// The plane under the map, fading into the background towards the horizon.
#include "view.glsl"

layout(std140) uniform Backdrop {
    vec4 ground;
    vec4 background;
} backdrop;

layout(location = 0) out vec4 color;

void main() {
    color = mix(backdrop.background, backdrop.ground, visibility_at(gl_FragCoord.y));
}
