#version 450
// Darkens a pixel by how far it lies behind its surroundings.
#include "expressive/unsharp.glsl"

uniform sampler2D weighted;

layout(location = 0) out vec4 color;

vec4 weighted_at(ivec2 texel) {
    return texelFetch(weighted, clamp(texel, ivec2(0), textureSize(weighted, 0) - 1), 0);
}

void main() {
    // Not every device filters 32-bit floats.
    vec2 place = gl_FragCoord.xy / TEXEL_PX - 0.5, share = fract(place);
    ivec2 texel = ivec2(floor(place));
    vec4 mean = mix(mix(weighted_at(texel), weighted_at(texel + ivec2(1, 0)), share.x), mix(weighted_at(texel + ivec2(0, 1)), weighted_at(texel + 1), share.x), share.y);
    vec2 own = relief_at(gl_FragCoord.xy);
    float behind_px = max(mean.x - own.x * mean.y, 0.0);
    // Beside a step, this is how much of the kernel it covers, however high it is. So a halo stays soft.
    float square_px = max(mean.z - 2.0 * own.x * mean.x + own.x * own.x * mean.y, 0.0);
    float darkness = min(2.0 * behind_px * behind_px / (square_px + 2.0 * float(RADIUS) * behind_px + 1e-3), 1.0);
    color = vec4(0.0, 0.0, 0.0, 1.0) * mean.w * own.y * darkness;
}
