// The camera in three dimensions. z is up, in metres above the camera's centre.
#ifndef SPACE_GLSL
#define SPACE_GLSL
#include "view.glsl"

// Stored points are fixed point. This is the camera's centre in the same, and what that leaves over.
layout(std140) uniform Anchor {
    ivec2 origin;
    vec2 origin_rest_m;
    float unit_m;
} anchor;

precise vec2 ground_from_fixed(uvec2 point) {
    // Subtracted as integers, so that no precision is lost far from the map's origin.
    return vec2(ivec2(point) - anchor.origin) * anchor.unit_m - anchor.origin_rest_m;
}

bool is_perspective() {
    return PERSPECTIVE != 0;
}

// Divide by z for pixels, if that is positive.
vec3 project(vec3 point_m) {
    return project(point_m.xy) + point_m.z * view.up.xyz;
}

float depth_of(vec3 point_m) {
    return view.center_depth_m + dot(view.forward.xyz, point_m);
}

float m_per_px_at(float depth_m) {
    return view.center_m_per_px * (is_perspective() ? depth_m / view.center_depth_m : 1.0);
}

// What the depth buffer holds: 1 at the near plane and less further off, linear across the screen.
float nearness_from_depth(float depth_m) {
    return is_perspective() ? view.depth_scale_m / depth_m : 0.5 + (view.center_depth_m - depth_m) / view.depth_scale_m;
}

float depth_from_nearness(float nearness) {
    return is_perspective() ? view.depth_scale_m / max(nearness, 1e-12) : view.center_depth_m + (0.5 - nearness) * view.depth_scale_m;
}

// Nearness after a move towards the eye by what `px` pixels measure there.
float nearer_by(float nearness, float px) {
    float step_m = px * view.center_m_per_px;
    return is_perspective() ? nearness * (1.0 + step_m / view.center_depth_m) : nearness + step_m / view.depth_scale_m;
}

vec4 clip_from_space(vec3 point_m) {
    vec3 projected = project(point_m);
    float z = is_perspective() ? view.depth_scale_m / view.center_depth_m : nearness_from_depth(depth_of(point_m));
    return vec4(2.0 * projected.xy / view.size_px - projected.z, z, projected.z);
}

vec3 ray_at(vec2 px) {
    return view.ray_direction * vec3(px, 1.0);
}

vec3 point_at(vec2 px, float depth_m) {
    return view.ray_origin * vec3(px, 1.0) + depth_m * ray_at(px);
}

// From the eye towards a point; not of unit length.
vec3 sight_to(vec3 point_m) {
    return is_perspective() ? point_m - view.ray_origin[2] : view.forward.xyz;
}

#endif
