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

vec3 weighted_at(ivec2 texel) {
    return texelFetch(weighted, clamp(texel, ivec2(0), textureSize(weighted, 0) - 1), 0).xyz;
}

void main() {
    // Not every device filters 32-bit floats.
    vec2 place = gl_FragCoord.xy / TEXEL_PX - 0.5, share = fract(place);
    ivec2 texel = ivec2(floor(place));
    vec3 mean = mix(mix(weighted_at(texel), weighted_at(texel + ivec2(1, 0)), share.x), mix(weighted_at(texel + ivec2(0, 1)), weighted_at(texel + 1), share.x), share.y);
    vec2 own = relief_at(gl_FragCoord.xy);
    float behind_px = max(mean.x - own.x * mean.y, 0.0);
    // Beside a step, this is how much of the kernel it covers, however high it is. So a halo stays soft.
    float square_px = max(mean.z - 2.0 * own.x * mean.x + own.x * own.x * mean.y, 0.0);
    float darkness = min(2.0 * behind_px * behind_px / (square_px + 2.0 * float(RADIUS) * behind_px + 1e-3), 1.0);
    color = vec4(0.0, 0.0, 0.0, 1.0) * strength_at(ivec2(gl_FragCoord.xy)) * own.y * darkness;
}
