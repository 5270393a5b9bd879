#version 450
#extension GL_EXT_control_flow_attributes : require
// Finds from the depths what ground each pixel covers, and paints it. A thread has RUN_PX pixels of
// a row.
#include "srgb.glsl"
#include "terrain/paint.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D depths;
layout(rgba8) writeonly uniform image2D color;
layout(rgba16f) writeonly uniform image2D ellipses;

// Neighbours whose steps in depth differ by more than this factor lie across a silhouette.
const float MOST_BEND = 4.0;
// There a pixel's tangent plane runs on far past the terrain itself, and would find roads behind the
// ridge, so its ellipse is at most this many times as long as wide.
const float MOST_STRETCH = 8.0;
// Elsewhere it is at most this share of its depth long.
const float MOST_LENGTH = 0.2;

float nearness_at(ivec2 pixel) {
    return texelFetch(depths, clamp(pixel, ivec2(0), ivec2(view.size_px) - 1), 0).r;
}

// `back` and `on` are the steps in nearness from the pixels before and to those after.
vec4 ellipse_at(vec2 px, float nearness, vec2 back, vec2 on) {
    vec2 smaller = mix(on, back, lessThan(abs(back), abs(on)));
    // A step of what a pixel measures is no silhouette, whatever the other is.
    bvec2 is_broken = greaterThan(max(abs(back), abs(on)), MOST_BEND * (abs(smaller) + nearer_by(nearness, 1.0) - nearness));
    vec2 nearness_per_px = mix(0.5 * (back + on), smaller, is_broken);
    float depth_m = depth_from_nearness(nearness);
    vec2 depth_per_px = -nearness_per_px * (is_perspective() ? depth_m / max(nearness, 1e-12) : view.depth_scale_m);
    vec3 ray = ray_at(px);
    mat2 across = mat2(view.ray_origin) + depth_m * mat2(view.ray_direction);
    vec4 ellipse = ellipse_of(across + outerProduct(ray.xy, depth_per_px));
    float unit_m = m_per_px_at(depth_m);
    // A cliff's pixels cover next to no ground.
    ellipse.zw = max(ellipse.zw, 0.05 * unit_m);
    ellipse.z = min(ellipse.z, max(MOST_STRETCH * ellipse.w, float(!any(is_broken)) * MOST_LENGTH * abs(depth_m)));
    return ellipse;
}

uvec4 kinds_at(vec3 points_m[RUN_PX]) {
#if COVER
    uvec4 xs, ys;
    [[unroll]] for (int i = 0; i < RUN_PX; i++) {
        uvec2 place = cover_place(points_m[i].xy);
        xs[i] = place.x;
        ys[i] = place.y;
    }
    return cover_kinds_at(xs, ys);
#else
    return uvec4(0);
#endif
}

void main() {
    ivec2 first = ivec2(gl_GlobalInvocationID.xy) * ivec2(RUN_PX, 1);
    float row[RUN_PX + 2];
    [[unroll]] for (int i = 0; i < RUN_PX + 2; i++) {
        row[i] = nearness_at(first + ivec2(i - 1, 0));
    }
    vec3 points_m[RUN_PX];
    [[unroll]] for (int i = 0; i < RUN_PX; i++) {
        points_m[i] = point_at(vec2(first) + vec2(i + 0.5, 0.5), depth_from_nearness(mix(0.5, row[i + 1], row[i + 1] > 0.0)));
    }
    uvec4 kinds = kinds_at(points_m);
    [[unroll]] for (int i = 0; i < RUN_PX; i++) {
        ivec2 pixel = first + ivec2(i, 0);
        vec2 px = vec2(pixel) + 0.5;
        bvec4 is_ground = bvec4(row[i + 1] > 0.0);
        float nearness = mix(0.5, row[i + 1], is_ground.x);
        vec2 before = vec2(row[i], nearness_at(pixel - ivec2(0, 1)));
        vec2 after = vec2(row[i + 2], nearness_at(pixel + ivec2(0, 1)));
        // The image's border is no silhouette.
        vec2 back = mix(nearness - before, after - nearness, equal(pixel, ivec2(0)));
        vec2 on = mix(after - nearness, back, equal(pixel, ivec2(view.size_px) - 1));
        vec4 ellipse = ellipse_at(px, nearness, back, on);
        float depth_m = depth_from_nearness(nearness);
        vec4 paint = mix(paints.background, paint_at(points_m[i], ellipse, kinds[i]), clearness(depth_m));
        vec4 coded = srgb_from_linear(mix(paints.background, paint, is_ground));
        ellipse = mix(vec4(1.0, 0.0, 1.0, 1.0), vec4(ellipse.xy, ellipse.zw / m_per_px_at(depth_m)), is_ground);
        if (all(lessThan(pixel, ivec2(view.size_px)))) {
            imageStore(color, pixel, coded);
            imageStore(ellipses, pixel, ellipse);
        }
    }
}
