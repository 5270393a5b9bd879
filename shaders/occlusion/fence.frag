#version 450
// A fence has a solid rail along its top, which is a copy of the route that the eye can follow.
#include "transparency/fragment.glsl"
#include "occlusion/panel.glsl"

layout(location = 0) in PANEL panel;

const float RAIL_PX = 2.5;

void main() {
    float below_px = panel.heights_m.y / max(length(vec2(dFdx(panel.heights_m.y), dFdy(panel.heights_m.y))), 1e-9);
    float rail = clamp(RAIL_PX * view.samples + 0.5 - below_px, 0.0, 1.0);
    emit(panel.color * mix(fence.opacity, 1.0, rail));
}
