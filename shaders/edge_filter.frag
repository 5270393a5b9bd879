#version 450
// After Lottes's FXAA: where brightness steps, a pixel is blended with its neighbours along the step.

#include "srgb.glsl"

// As coded, which is how the eye judges a step.
uniform sampler2D picture;

layout(location = 0) out vec4 color;

// Steps in brightness between these two are filtered in part.
const vec2 CONTRAST = vec2(0.03, 0.08);
const float LONGEST_REACH_PX = 1.5;

vec4 color_at(vec2 offset_px) {
    return textureLod(picture, (gl_FragCoord.xy + offset_px) / vec2(textureSize(picture, 0)), 0.0);
}

// Alpha makes a black silhouette count.
float brightness(vec4 coded) {
    return coded.g + 0.25 * coded.a;
}

void main() {
    // Each is the mean of the four pixels round one corner.
    vec4 corners = vec4(
        brightness(color_at(vec2(-0.5, -0.5))), brightness(color_at(vec2(0.5, -0.5))),
        brightness(color_at(vec2(-0.5, 0.5))), brightness(color_at(vec2(0.5, 0.5))));
    vec2 along = vec2(dot(corners, vec4(-1.0, -1.0, 1.0, 1.0)), dot(corners, vec4(1.0, -1.0, 1.0, -1.0)));
    float contrast = 0.5 * length(along);
    // The nearer the step is to a row or a column, the longer its stairs are.
    float reach_px = clamp(0.2 * length(along) / (min(abs(along.x), abs(along.y)) + 1e-3), 0.4, LONGEST_REACH_PX);
    vec2 offset_px = along / max(length(along), 1e-6) * reach_px * smoothstep(CONTRAST.x, CONTRAST.y, contrast);
    color = linear_from_srgb(0.5 * (color_at(-offset_px) + color_at(offset_px)));
}
