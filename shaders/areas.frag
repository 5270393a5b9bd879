#version 450
#include "ground/detail.glsl"

layout(std140) uniform Backdrop {
    vec4 ground;
    vec4 background;
} backdrop;

layout(location = 0) flat in vec4 tint;
layout(location = 1) flat in uint kind;
layout(location = 0) out vec4 color;

void main() {
    color = tint;
#if DETAILED_WATER || DETAILED_GREEN
    Ground ground = level_ground_at(gl_FragCoord.xy);
    color = detailed(tint, kind, vec3(ground.point_m, 0.0), ground.m_per_px);
#endif
#if HAZY
    color = mix(backdrop.background, color, visibility_at(gl_FragCoord.y));
#endif
}
