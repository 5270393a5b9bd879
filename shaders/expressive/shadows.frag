#version 450
// A pixel keeps the strongest shadow, so shadows do not darken where they overlap.
#if TERRAIN
#include "expressive/city.glsl"

layout(location = 1) in vec3 shadow_m;

// Whether the pixel shows the ground that the shadow lies on, and not a hill before it or a valley
// beyond. Only a triangle's corners are on the ground, so it is allowed what it strays by.
bool is_seen() {
    Ground ground = ground_at(gl_FragCoord.xy * city.shadow_texel_px);
    float stray_px = abs(height_at(shadow_m.xy) - shadow_m.z) / m_per_px_at(ground.depth_m);
    float reach_m = 2.0 * (stray_px + city.skirt_px + city.shadow_texel_px) * ground.m_per_px.x;
    vec2 place = grid_place(shadow_m.xy);
    return distance(ground.point_m, shadow_m.xy) < reach_m && place == clamp(place, vec2(0.0), vec2(terrain.last_sample));
}
#endif

layout(location = 0) in vec2 place;
layout(location = 2) flat in float strength;
layout(location = 0) out float shadow;

void main() {
    shadow = strength * (OF_TREES != 0 ? step(dot(place, place), 1.0) : 1.0);
#if TERRAIN
    if (!is_seen()) {
        discard;
    }
#endif
}
