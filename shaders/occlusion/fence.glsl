// Raising a panel on a piece of a route (section 3.5). Its top corners are V + hN.
#if FULL_HEIGHT
// These are drawn into cells, whose last row and column may reach past the target.
#define EMIT_VERTEX(position, instance)                                         \
    {                                                                           \
        vec2 share = view.size_px / (ceil((view.size_px - 0.5) / CELL_PX) * CELL_PX); \
        gl_Position = vec4((position.xy + position.w) * share - position.w, position.zw); \
    }
#else
#include "transparency/vertex.glsl"
#endif
#include "occlusion/panel.glsl"
#include "occlusion/panels.glsl"
#include "routes/pieces.glsl"

layout(location = 0) out PANEL panel;

// `corner` is which end, and whether the top.
void set_corner(uint piece, vec2 corner, int instance) {
    uvec4 ends = FETCH(pieces, piece);
    vec3 foot_m = route_point_m(corner.x > 0.0 ? ends.zw : ends.xy);
#if FULL_HEIGHT
    // From a low eye, a near roof may rise on screen far above what is as high further off.
    float height_m = max(fence.top_m - foot_m.z, 0.0) + (is_perspective() ? 2.0 * max(depth_of(foot_m), 0.0) * length(view.forward.xy) : 0.0);
#else
    uvec2 heights = FETCH(panels, piece).xy;
    float height_m = max(uintBitsToFloat(corner.x > 0.0 ? heights.y : heights.x), fence.least_height_m);
#endif
    vec4 position = clip_from_space(foot_m + vec3(0.0, 0.0, corner.y * height_m));
    EMIT_VERTEX(position, instance);
    panel.heights_m = vec2(corner.y, 1.0 - corner.y) * height_m;
    panel.color = panel_color(piece);
    panel.piece = piece;
    panel.route = route_of(piece);
}
