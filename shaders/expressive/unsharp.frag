#version 450
// Darkens a pixel by how far it lies behind its surroundings.
#include "expressive/unsharp.glsl"

layout(std140) uniform Unsharp {
    float strength;
} unsharp;

uniform sampler2D weighted;

#if TRANSITION
#include "abstraction/weighed.glsl"

// That of each style.
layout(std140) uniform Strengths {
    vec4 at[2];
} strengths;

float strength_at(ivec2 pixel) {
    mat2x4 weights = weights_at(pixel);
    return dot(weights[0], strengths.at[0]) + dot(weights[1], strengths.at[1]);
}
#else
float strength_at(ivec2 pixel) {
    return unsharp.strength;
}
#endif

layout(location = 0) out vec4 color;

vec2 weighted_at(ivec2 texel) {
    return texelFetch(weighted, clamp(texel, ivec2(0), textureSize(weighted, 0) - 1), 0).xy;
}

void main() {
    // Not every device filters 32-bit floats.
    vec2 place = gl_FragCoord.xy / TEXEL_PX - 0.5, share = fract(place);
    ivec2 texel = ivec2(floor(place));
    vec2 mean = mix(mix(weighted_at(texel), weighted_at(texel + ivec2(1, 0)), share.x), mix(weighted_at(texel + ivec2(0, 1)), weighted_at(texel + 1), share.x), share.y);
    vec2 own = relief_at(gl_FragCoord.xy);
    float behind_px = max(mean.x - own.x * mean.y, 0.0);
    color = vec4(0.0, 0.0, 0.0, 1.0) * strength_at(ivec2(gl_FragCoord.xy)) * own.y * behind_px / (behind_px + float(RADIUS));
}
