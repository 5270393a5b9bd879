// The level of detail at a pixel (section 5.3): 0 is the most detailed, 1 the most abstract.
#ifndef LOD_GLSL
#define LOD_GLSL
#include "view.glsl"

#define COMBINE_MIN 0
#define COMBINE_MAX 1
#define COMBINE_MEAN 2
#define COMBINE_PRODUCT 3
#define SOURCES (BY_SCALE + BY_DISTANCE + BY_LENS + BY_REGION)

// Each `vec2` range is where a source starts to rise, and one over the length of its rise.
layout(std140) uniform Detail {
    vec2 log_scale_range;
    vec2 depth_range;
    vec2 lens_range;
    vec2 region_range;
    vec2 lens_center_px;
    vec2 region_origin_m;
    vec2 region_size_m;
    // Metres a pixel are `scale.x + scale.y * depth`.
    vec2 scale;
    float global;
} detail;

// The distance from the region's path, in the units of `region_range`.
uniform sampler2D region;

float ramp(vec2 range, float value) {
    return clamp((value - range.x) * range.y, 0.0, 1.0);
}

float soft_ramp(vec2 range, float value) {
    return smoothstep(0.0, 1.0, ramp(range, value));
}

float combine(float so_far, float source) {
#if COMBINE == COMBINE_MIN
    return min(so_far, source);
#elif COMBINE == COMBINE_MAX
    return max(so_far, source);
#elif COMBINE == COMBINE_MEAN
    return so_far + source / float(SOURCES);
#else
    return so_far * source;
#endif
}

float level_of_detail(vec2 px, vec2 point_m, float depth_m) {
#if SOURCES == 0
    return detail.global;
#else
    float lod = COMBINE == COMBINE_MIN || COMBINE == COMBINE_PRODUCT ? 1.0 : 0.0;
#if BY_SCALE
    float m_per_px = max(detail.scale.x + detail.scale.y * depth_m, 1e-9);
    lod = combine(lod, ramp(detail.log_scale_range, log2(m_per_px)));
#endif
#if BY_DISTANCE
    lod = combine(lod, ramp(detail.depth_range, depth_m));
#endif
#if BY_LENS
    lod = combine(lod, soft_ramp(detail.lens_range, distance(px + view.origin_px, detail.lens_center_px)));
#endif
#if BY_REGION
    vec2 place = (point_m - detail.region_origin_m) / detail.region_size_m;
    lod = combine(lod, soft_ramp(detail.region_range, textureLod(region, place, 0.0).r));
#endif
    return mix(detail.global, 1.0, lod);
#endif
}

#endif
