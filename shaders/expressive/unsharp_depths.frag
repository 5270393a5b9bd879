#version 450
#include "expressive/unsharp.glsl"

layout(location = 0) out vec4 weighted;

void main() {
    vec2 relief = relief_at(gl_FragCoord.xy * TEXEL_PX);
    weighted = vec4(relief.x, 1.0, relief.x * relief.x, 0.0) * relief.y;
}
