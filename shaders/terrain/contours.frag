#version 450
// Contours of a smooth surface through the samples, and the silhouettes of ridges.
#include "ground.glsl"
#include "terrain/heights.glsl"
#include "terrain/lines.glsl"

layout(location = 0) out vec4 color;

const float INDEX_EVERY = 5.0;

// Catmull and Rom's weights for four samples, and their derivatives.
mat2x4 spline_weights(float t) {
    const mat4 BASIS = 0.5 * mat4(0.0, 2.0, 0.0, 0.0, -1.0, 0.0, 1.0, 0.0, 2.0, -5.0, 4.0, -1.0, -1.0, 3.0, -3.0, 1.0);
    return BASIS * mat2x4(1.0, t, t * t, t * t * t, 0.0, 1.0, 2.0 * t, 3.0 * t * t);
}

// The true height, and its rise over run.
vec3 smooth_height_at(vec2 point_m) {
    vec2 place = grid_place(point_m);
    mat2x4 across = spline_weights(fract(place.x)), up = spline_weights(fract(place.y));
    mat4 samples;
    for (int y = 0; y < 4; y++) {
        for (int x = 0; x < 4; x++) {
            samples[y][x] = sample_m(clamp(ivec2(floor(place)) + ivec2(x, y) - 1, ivec2(0), terrain.last_sample));
        }
    }
    mat2 sums = transpose(across) * samples * up;
    return vec3(sums[0].x, vec2(sums[0].y, sums[1].x) / terrain.cell_m);
}

// Lines that are too close fade, and level ground at a line's very height has none.
float contours(float height_m, float rise_per_px, float interval_m, float width_px) {
    float off_px = abs(height_m - interval_m * round(height_m / interval_m)) / rise_per_px;
    float gap_px = interval_m / (rise_per_px * view.samples);
    width_px *= view.samples;
    return clamp(0.5 * width_px + 0.5 - off_px, 0.0, min(width_px, 1.0)) * smoothstep(1.5, 4.0, gap_px) * step(gap_px, 2000.0);
}

float silhouette_at(Ground ground) {
    const float STEP_PX = 14.0;
    float farthest = 1.0;
    for (int side = 0; side < 3; side++) {
        ivec2 pixel = ivec2(gl_FragCoord.xy + 1.3 * view.samples * vec2(side - 1, -(side & 1)));
        farthest = min(farthest, texelFetch(terrain_depths, clamp(pixel, ivec2(0), ivec2(view.size_px) - 1), 0).r);
    }
    float step_px = (depth_from_nearness(farthest) - ground.depth_m) / (m_per_px_at(ground.depth_m) * view.samples);
    return smoothstep(STEP_PX, 3.0 * STEP_PX, step_px);
}

void main() {
    Ground ground = ground_at(gl_FragCoord.xy);
    float ink = 0.0;
#if CONTOURS
    vec3 height = smooth_height_at(ground.point_m);
    float rise_per_px = max(length(vec2(dot(height.yz, ground.major_axis), dot(height.yz, perpendicular(ground.major_axis))) * ground.m_per_px), 1e-9);
    ink = max(0.75 * contours(height.x, rise_per_px, lines.contour_m, 0.8), 0.9 * contours(height.x, rise_per_px, INDEX_EVERY * lines.contour_m, 1.3));
#endif
#if SILHOUETTES
    ink = max(ink, 0.9 * silhouette_at(ground));
#endif
    color = lines.ink * (ink * ground.visibility);
}
