// The part of the image that a segment can touch, which is also how segments are culled.
#ifndef FOOTPRINT_GLSL
#define FOOTPRINT_GLSL
#include "roads/reach.glsl"
#if TERRAIN
#include "roads/sight/walk.glsl"
#endif

// A line on the screen, widened by a box.
struct Footprint {
    vec2 a_px;
    vec2 b_px;
    // Half the box's width and height.
    vec2 margin_px;
};

#if TERRAIN
// A box round the nodes of the sight tree that the segment touches. False if there are none.
bool find_footprint(vec4 nodes_m, Layer layer, out Footprint footprint) {
    const uint MOST_DEPTH = 6;
    uint last_depth = min(sight.depth, MOST_DEPTH);
    uvec4 box = uvec4(uvec2(1u << MOST_DEPTH), 0, 0);
    Walk walk = walk_below(ROOT, last_depth, nodes_m, reach_of(layer));
    for (uint code = next_touched(walk); code != NO_NODE; code = next_touched(walk)) {
        box = uvec4(min(box.xy, place_of(code)), max(box.zw, place_of(code) + 1));
    }
    vec4 box_px = vec4(box * side_px(last_depth));
    vec2 middle_px = 0.5 * (box_px.xy + box_px.zw);
    footprint = Footprint(middle_px, middle_px, box_px.zw - middle_px);
    return box.x < box.z;
}
#else
// Narrows `kept` to the part of the segment that is within `reach_m` of the side's positive half.
void clip(inout vec2 kept, vec4 nodes_m, float reach_m, vec3 side) {
    vec2 inside = vec2(dot(side.xy, nodes_m.xy), dot(side.xy, nodes_m.zw)) + side.z + reach_m * length(side.xy);
    float crossing = inside.x / (inside.x - inside.y);
    kept.x = inside.x < 0.0 ? (inside.y < 0.0 ? 2.0 : max(kept.x, crossing)) : kept.x;
    kept.y = inside.y < 0.0 && inside.x >= 0.0 ? min(kept.y, crossing) : kept.y;
}

vec2 margin_at(vec3 projected, float reach_m, float reach_px) {
    mat2 m_per_px_rows = transpose(jacobian(view.px_from_ground, projected.xy / projected.z, projected.z));
    vec2 px_per_m = vec2(length(m_per_px_rows[0]), length(m_per_px_rows[1]));
    // The near side of a circle on the ground looks larger than the scale at its centre says.
    px_per_m *= projected.z / (projected.z - reach_m * length(perspective_per_m()));
    // Near the horizon a pen is measured at a scale far from the segment's own, and reaches further.
    float rows_to_horizon = 1.0 / max(projected.z * abs(view.ground_from_px[1].z), 1e-9);
    return reach_m * px_per_m + reach_px / max(1.0 - 2.0 * reach_px / rows_to_horizon, 0.5);
}

// False if the segment is out of view.
bool find_footprint(vec4 nodes_m, Layer layer, out Footprint footprint) {
    layer.reach_m *= CORNER;
    layer.reach_px *= CORNER;
    float reach_px = layer.wobble_px + FILTER_PX;
#if TILTED
    float reach_m = layer.reach_m;
    reach_px += layer.reach_px + LEAST_RADIUS_PX;
#else
    float reach_m = 0.0;
    reach_px += max(layer.reach_m / view.center_m_per_px + layer.reach_px, LEAST_RADIUS_PX);
#endif

    mat3 rows = transpose(view.px_from_ground);
    float guard_px = 2.0 * reach_px;
    vec2 kept = vec2(0.0, 1.0);
    clip(kept, nodes_m, reach_m, rows[0] + guard_px * rows[2]);
    clip(kept, nodes_m, reach_m, rows[1] + guard_px * rows[2]);
    clip(kept, nodes_m, reach_m, (view.size_px.x + guard_px) * rows[2] - rows[0]);
    clip(kept, nodes_m, reach_m, (view.size_px.y + guard_px) * rows[2] - rows[1]);
#if TILTED
    clip(kept, nodes_m, reach_m, vec3(0.0, 0.0, 1.0) - view.horizon.x * rows[2]);
#endif
    vec3 a = project(mix(nodes_m.xy, nodes_m.zw, kept.x));
    vec3 b = project(mix(nodes_m.xy, nodes_m.zw, kept.y));

#if TILTED
    vec2 margin_px = max(margin_at(a, reach_m, reach_px), margin_at(b, reach_m, reach_px));
    footprint = Footprint(a.xy / a.z, b.xy / b.z, margin_px);
    // A road that passes under the camera may be anywhere in the image.
    if (min(a.z, b.z) < 2.0 * reach_m * length(perspective_per_m()) + 1e-5) {
        footprint = Footprint(0.5 * view.size_px, 0.5 * view.size_px, 0.5 * view.size_px);
    }
#else
    footprint = Footprint(a.xy, b.xy, vec2(reach_px));
#endif
    return kept.x <= kept.y;
}
#endif

#endif
