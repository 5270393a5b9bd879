#version 450
// Starts the city's depths from the terrain's. Its mesh may be coarser than its samples, and from
// above by more than a house is high, so each depth is moved along its ray to the samples' surface.
#include "terrain/heights.glsl"

uniform sampler2D terrain_depths;

// A ray is taken to meet the ground at no less than this slope, which keeps a ridge where it is.
const float LEAST_CLOSING = 0.2;

// Newton's step, on the triangle under the point.
float depth_to_ground_m(vec3 point_m, vec3 ray) {
    vec2 place = clamp(grid_place(point_m.xy), vec2(0.0), vec2(terrain.last_sample));
    ivec2 cell = min(ivec2(place), terrain.last_sample - 1);
    vec2 share = place - vec2(cell);
    int is_east = int(share.x > share.y);
    vec3 corners = vec3(sample_m(cell), sample_m(cell + ivec2(is_east, 1 - is_east)), sample_m(cell + 1));
    vec2 rises_m = is_east != 0 ? corners.yz - corners.xy : corners.zy - corners.yx;
    float closing = dot(rises_m, ray.xy) * terrain.exaggeration / terrain.cell_m - ray.z;
    return (point_m.z - exaggerated_m(corners.x + dot(rises_m, share))) / max(closing, LEAST_CLOSING);
}

void main() {
    vec2 px = gl_FragCoord.xy;
    float nearness = texelFetch(terrain_depths, ivec2(px), 0).r;
    float drawn_m = depth_from_nearness(nearness);
    float depth_m = drawn_m + depth_to_ground_m(point_at(px, drawn_m), ray_at(px));
    depth_m += depth_to_ground_m(point_at(px, depth_m), ray_at(px));
    // The plinth is far under the surface, and must not end up behind the eye.
    depth_m = is_perspective() ? max(depth_m, 0.5 * drawn_m) : depth_m;
    gl_FragDepth = nearness > 0.0 ? clamp(nearness_from_depth(depth_m), 0.0, 1.0) : 0.0;
}
