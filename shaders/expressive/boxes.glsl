// Whether a box can show: in the view, and not behind the buildings drawn first.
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

// A rectangle on the ground, swept along `rise_m`, and widened on screen by a margin.
ScreenBox screen_box(vec2 center_m, vec2 half_m, vec3 rise_m, float margin_px) {
    ScreenBox box = ScreenBox(vec2(1e30), vec2(-1e30), 1e30, false, false);
    // How far the farthest corner is inside each side of the view.
    vec4 inside = vec4(-1.0);
    float least_w = 1e30;
    for (int corner = 0; corner < 8; corner++) {
        vec3 point_m = vec3(center_m + half_m * vec2((corner & 1) * 2 - 1, (corner & 2) - 1), 0.0) + rise_m * float(corner / 4);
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
