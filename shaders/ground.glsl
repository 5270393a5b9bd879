// The ground under a pixel, whether it is a plane or a terrain.
#ifndef GROUND_GLSL
#define GROUND_GLSL
#include "space.glsl"

// Roughly that of a pixel that shows level ground at a point, whether or not the point is in view.
Ground ground_round(vec3 point_m) {
    vec3 sight = normalize(sight_to(point_m));
    float depth_m = max(depth_of(point_m), 1e-3 * view.center_depth_m);
    vec2 m_per_px = m_per_px_at(depth_m) * vec2(1.0 / max(abs(sight.z), view.horizon.x), 1.0);
    return Ground(point_m.xy, normalize(sight.xy + 1e-6), m_per_px, depth_m, 1.0, vec2(0.0));
}

#if TERRAIN
// Nearness, which is 0 where there is no terrain.
uniform sampler2D terrain_depths;
// As from `ellipse_of`, with lengths in units of what a pixel measures at its depth.
uniform sampler2D terrain_ellipses;

Ground ground_at(vec2 px) {
    ivec2 pixel = min(ivec2(px), ivec2(view.size_px) - 1);
    float nearness = texelFetch(terrain_depths, pixel, 0).r;
    vec4 ellipse = texelFetch(terrain_ellipses, pixel, 0);
    bool is_ground = nearness > 0.0;
    float depth_m = mix(view.depth_range_m.y, depth_from_nearness(nearness), is_ground);
    vec2 m_per_px = ellipse.zw * m_per_px_at(depth_m);
    return Ground(point_at(px, depth_m).xy, ellipse.xy, m_per_px, depth_m, float(is_ground) * clearness(depth_m), vec2(0.0));
}
#else
Ground ground_at(vec2 px) {
    return level_ground_at(px);
}
#endif

vec3 ground_point_at(vec2 px) {
    Ground ground = ground_at(px);
    return TERRAIN != 0 ? point_at(px, ground.depth_m) : vec3(ground.point_m, 0.0);
}

#endif
