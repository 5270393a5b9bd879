#version 450
// What is to be blurred: the relief, 1 and the relief's square, each by its weight; and the strength.
#include "expressive/unsharp.glsl"

layout(location = 0) out vec4 weighted;

#if TRANSITION
#include "abstraction/weighed.glsl"

// That of each style.
layout(std140) uniform Strengths {
    vec4 at[2];
} strengths;

float strength_at(vec2 px) {
    mat2x4 weights = weights_at(min(ivec2(px), ivec2(view.size_px) - 1));
    return dot(weights[0], strengths.at[0]) + dot(weights[1], strengths.at[1]);
}
#else
layout(std140) uniform Unsharp {
    float strength;
} unsharp;

float strength_at(vec2 px) {
    return unsharp.strength;
}
#endif

void main() {
    vec2 px = gl_FragCoord.xy * TEXEL_PX, relief = relief_at(px);
    weighted = vec4(vec3(relief.x, 1.0, relief.x * relief.x) * relief.y, strength_at(px));
}
