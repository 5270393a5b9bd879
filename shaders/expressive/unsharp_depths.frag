#version 450
#include "expressive/unsharp.glsl"

layout(location = 0) out vec4 weighted;

void main() {
    vec2 relief = relief_at(gl_FragCoord.xy * TEXEL_PX);
    weighted = vec4(relief.x * relief.y, relief.y, 0.0, 0.0);
}
