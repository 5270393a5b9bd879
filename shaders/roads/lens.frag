#version 450
// The rim of the lens that refines or coarsens lines, on the ground.
#include "ground.glsl"

layout(std140) uniform Lens {
    vec4 color;
    vec2 center_m;
    float radius_m;
} lens;

layout(location = 0) out vec4 color;

const float WIDTH_PX = 1.6;

void main() {
    Ground ground = ground_at(gl_FragCoord.xy);
    vec2 offset_m = ground.point_m - lens.center_m;
    vec2 outward = offset_m / max(length(offset_m), 1e-9);
    vec2 lean = vec2(dot(outward, ground.major_axis), dot(outward, perpendicular(ground.major_axis)));
    float off_px = abs(length(offset_m) - lens.radius_m) / max(length(lean * ground.m_per_px), 1e-9);
    color = lens.color * ground.visibility * clamp(0.5 * WIDTH_PX * view.samples - off_px + 0.5, 0.0, 1.0);
}
