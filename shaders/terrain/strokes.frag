#version 450
#include "ground.glsl"
#include "terrain/lines.glsl"

layout(location = 0) in vec3 stroke;
layout(location = 0) out vec4 color;

// How far behind the mesh, in pixels of its slope, a stroke may be and still lie on it.
const float SLACK_PX = 5.0;
const float OPACITY = 0.85;

void main() {
    Ground ground = ground_at(gl_FragCoord.xy);
    bool is_seen = ground.visibility > 0.0 && abs(stroke.z - ground.depth_m) < SLACK_PX * view.samples * ground.m_per_px.x;
    color = lines.ink * (OPACITY * float(is_seen) * clamp(0.5 * stroke.y + 0.5 - abs(stroke.x), 0.0, min(stroke.y, 1.0)));
}
