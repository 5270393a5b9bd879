#version 450
// Seeds a texel with the nearest point of a piece. Where routes cross on screen the furthest wins,
// so that all are uncovered.
#include "ground.glsl"
#include "routes/field.glsl"

layout(location = 0) flat in vec4 ends;
layout(location = 1) flat in vec2 nearness;
layout(location = 0) out vec4 seed;

// No building need give way for what a hill hides anyway.
bool is_behind_hill(vec2 px, float depth_m) {
#if TERRAIN
    const float SLACK_PX = 6.0;
    Ground ground = ground_at(clamp(px, vec2(0.0), view.size_px - 1.0));
    return ground.depth_m < depth_m - SLACK_PX * view.samples * ground.m_per_px.x && px == clamp(px, vec2(0.0), view.size_px);
#else
    return false;
#endif
}

void main() {
    vec2 along = ends.zw - ends.xy;
    float share = clamp(dot(gl_FragCoord.xy - ends.xy, along) / max(dot(along, along), 1e-12), 0.0, 1.0);
    vec2 place = ends.xy + share * along, px = (place - field.border) * field.texel_px;
    float depth_m = depth_from_nearness(mix(nearness.x, nearness.y, share));
    if (distance(place, gl_FragCoord.xy) > 0.75 || is_behind_hill(px, depth_m)) {
        discard;
    }
    float range_m = range_of(point_at(px, depth_m));
    seed = vec4(place, range_m, 1.0);
    gl_FragDepth = 0.5 + 0.5 * range_m / (abs(range_m) + view.center_depth_m);
}
