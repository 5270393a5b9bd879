// The saliency metrics (section 3.2.1), as `interest.rs` has them.
#ifndef INTEREST_GLSL
#define INTEREST_GLSL
#include "space.glsl"

// Each vector is of distance, angle, region and size.
layout(std140) uniform Saliency {
    vec4 weights;
    vec4 scales;
    vec4 shifts;
    vec4 map_from_ground;
    float manual;
} saliency;

// In units of the falloff.
uniform sampler2D region_distances;

// With each measure as it would be `slack_m` further off. A metric with no weight is left out.
vec4 metrics_at(vec3 point_m, float slack_m) {
    vec3 sight = sight_to(point_m);
    float range_m = is_perspective() ? length(sight) : depth_of(point_m);
    vec4 measures = vec4(BY_DISTANCE_METRIC != 0 ? range_m + slack_m : 0.0, 0.0, 0.0, 0.0);
#if BY_ANGLE_METRIC
    float sine = is_perspective() ? slack_m / range_m : 0.0;
    measures.y = atan(length(sight.xy), -sight.z) + (slack_m == 0.0 ? 0.0 : abs(sine) < 1.0 ? asin(sine) : 4.0 * sign(sine));
#endif
#if BY_REGION_METRIC
    vec2 place = point_m.xy * saliency.map_from_ground.xy + saliency.map_from_ground.zw;
    measures.z = slack_m - textureLod(region_distances, place, 0.0).r / saliency.scales.z;
#endif
#if BY_SIZE_METRIC
    measures.w = log2(max(m_per_px_at(depth_of(point_m) + slack_m) * view.samples, 1e-9));
#endif
    return clamp(measures * saliency.scales + saliency.shifts, 0.0, 1.0) * vec4(BY_DISTANCE_METRIC, BY_ANGLE_METRIC, BY_REGION_METRIC, BY_SIZE_METRIC);
}

float interest_at(vec3 point_m) {
    return min(saliency.manual + dot(saliency.weights, metrics_at(point_m, 0.0)), 1.0);
}

// No interest in the sphere is outside these.
vec2 interest_within(vec3 center_m, float radius_m) {
    vec4 near = metrics_at(center_m, -radius_m), far = metrics_at(center_m, radius_m);
    return saliency.manual + vec2(dot(saliency.weights, min(near, far)), dot(saliency.weights, max(near, far)));
}

// Blend functions are tables of this many entries.
const uint STEPS = 1024;

uint step_of(float interest) {
    return uint(clamp(interest, 0.0, 1.0) * float(STEPS - 1) + 0.5);
}

#endif
