// Whether a box can show: in the view, and not behind the terrain or the buildings drawn first.
#include "expressive/city.glsl"

// The farthest nearness in each square of HIDER_PX pixels.
uniform sampler2D hiders;

// A box larger than this on screen is drawn first, to hide others, and is never tested itself.
const float LARGE_PX = 4.0 * HIDER_PX;

struct ScreenBox {
    vec2 low_px;
    vec2 high_px;
    float depth_m;
    bool is_in_view;
    bool is_large;
};

// A level rectangle, swept along `rise_m`, and widened on screen by a margin.
ScreenBox screen_box(vec3 center_m, vec2 half_m, vec3 rise_m, float margin_px) {
    ScreenBox box = ScreenBox(vec2(1e30), vec2(-1e30), 1e30, false, false);
    // How far the farthest corner is inside each side of the view.
    vec4 inside = vec4(-1.0);
    float least_w = 1e30;
    for (int corner = 0; corner < 8; corner++) {
        vec3 point_m = vec3(center_m.xy + half_m * vec2((corner & 1) * 2 - 1, (corner & 2) - 1), center_m.z) + rise_m * float(corner / 4);
        vec3 projected = project(point_m);
        inside = max(inside, vec4(projected.xy, view.size_px * projected.z - projected.xy) + margin_px * projected.z);
        vec2 px = projected.xy / max(projected.z, 1e-6);
        box.low_px = min(box.low_px, px - margin_px);
        box.high_px = max(box.high_px, px + margin_px);
        box.depth_m = min(box.depth_m, depth_of(point_m));
        least_w = min(least_w, projected.z);
    }
    box.is_in_view = all(greaterThanEqual(inside, vec4(0.0)));
    box.is_large = least_w < 1e-3 || any(greaterThan(box.high_px - box.low_px, vec2(LARGE_PX)));
    return box;
}

// Round the shadow of what stands on a level rectangle, which is as low as the ground under it.
ScreenBox shadow_box(vec3 center_m, vec2 half_m, float height_m, float margin_px) {
#if TERRAIN
    vec2 reach_m = LONGEST_SHADOW * height_m * city.shadow_per_m;
    float low_m = min(center_m.z - (LONGEST_SHADOW - 1) * height_m, height_at(center_m.xy + reach_m) - length(half_m));
    vec3 rise_m = vec3(0.0, 0.0, center_m.z + height_m - low_m);
    return screen_box(vec3(center_m.xy + 0.5 * reach_m, low_m), half_m + 0.5 * abs(reach_m), rise_m, margin_px);
#else
    return screen_box(center_m, half_m, shadow_of(vec3(0.0, 0.0, height_m)), margin_px);
#endif
}

// Round a thing or its shadow, whichever is being culled.
ScreenBox culled_box(vec3 center_m, vec2 half_m, float height_m, float margin_px) {
    return SHADOWS != 0 ? shadow_box(center_m, half_m, height_m, margin_px) : screen_box(center_m, half_m, vec3(0.0, 0.0, height_m), margin_px);
}

bool is_hidden(ScreenBox box) {
#if OCCLUDES
    ivec2 last = textureSize(hiders, 0) - 1;
    ivec2 low = clamp(ivec2(box.low_px / HIDER_PX), ivec2(0), last);
    ivec2 high = clamp(ivec2(box.high_px / HIDER_PX), ivec2(0), last);
    // Strokes and parts are drawn a little nearer than they are.
    const float SLACK_PX = 4.0;
    float nearness = nearer_by(nearness_from_depth(box.depth_m), SLACK_PX * view.samples);
    bool is_covered = !box.is_large;
    for (ivec2 at = low; is_covered && at.y <= high.y; at = at.x < high.x ? at + ivec2(1, 0) : ivec2(low.x, at.y + 1)) {
        is_covered = texelFetch(hiders, at, 0).r > nearness;
    }
    return is_covered;
#else
    return false;
#endif
}
