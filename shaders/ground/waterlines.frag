#version 450
// Line k lies first_m · (growth^k - 1) / (growth - 1) from the shore, and line 0 on it.
#include "ground.glsl"
#include "ground/waterlines.glsl"

uniform sampler2D near_distances;
uniform sampler2D far_distances;

layout(location = 0) out vec4 color;

const float WIDTH_PX = 0.9;

float texels_from_shore(sampler2D distances, vec4 square, vec2 crop, vec2 point_m) {
    return textureLod(distances, (share_of(square, point_m) * square.w / BLOCK - crop) / vec2(textureSize(distances, 0)), 0.0).r;
}

void main() {
    Ground ground = ground_at(gl_FragCoord.xy);
    vec4 near = squares.at[0], far = squares.at[1];
    float near_m = near.z * texels_from_shore(near_distances, near, waterlines.crops.xy, ground.point_m);
    float far_m = far.z * texels_from_shore(far_distances, far, waterlines.crops.zw, ground.point_m);
    float shore_m = mix(far_m, near_m, near.z == far.z ? 1.0 : inside(near, ground.point_m));
    // No distance grows faster than the ground goes by. Where it seems to, the water just ends.
    vec2 gradient = vec2(dFdx(shore_m), dFdy(shore_m));
    float m_per_px = max(length(gradient), 0.5 * ground.m_per_px.y);
    float is_even = step(m_per_px, 1.6 * ground.m_per_px.x);

    float first_m = waterlines.first_m, growth = waterlines.growth;
    float line = round(log2(1.0 + max(shore_m, 0.0) * (growth - 1.0) / first_m) / log2(growth));
    float interval = pow(growth, line);
    float off_px = abs(shore_m - first_m * (interval - 1.0) / (growth - 1.0)) / m_per_px;
    float cover = clamp(0.5 * WIDTH_PX * view.samples + 0.5 - off_px, 0.0, 1.0);
    // Lines fade away from the shore, and where they would run together.
    float strength = max(1.0 - line / (waterlines.count + 1.0), 0.0) * smoothstep(1.0, 3.0, first_m * interval / (m_per_px * view.samples));
    color = waterlines.ink * (cover * strength * is_even * inside(far, ground.point_m) * ground.visibility);
}
