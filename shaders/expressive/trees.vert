#version 450
// A tree is an upright card that holds its crown and trunk.
#ifdef EMIT
#include "transparency/vertex.glsl"
#else
#define EMIT_VERTEX(position, instance) gl_Position = position
// The ping-pong buffer knows a tree again by its depth.
invariant gl_Position;
#endif
#include "expressive/city.glsl"

UINTS(drawn);

layout(location = 0) out Card {
    // From the crown's centre, in units of its half width and half height on screen; y is up.
    vec2 place;
    flat vec2 foot;
    flat float radius_px;
    flat uint tree_index;
    flat uint marks;
} card;

const float MARGIN = 1.2;

void main() {
    uint index = FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 6).r;
    Tree tree = tree_at(index);
    vec3 center = project(crown_center_m(tree));
    vec2 center_px = center.xy / center.z;
    float depth_m = depth_of(crown_center_m(tree));
    float px_per_m = 1.0 / m_per_px_at(depth_m);

    // How long a metre of height is on screen tells how much from the side the tree is seen.
    vec2 up_px = (view.up.xy - center_px * view.up.z) / center.z;
    float sideways = min(length(up_px) / px_per_m, 1.0);
    vec2 up = sideways > 1e-3 ? normalize(up_px) : vec2(0.0, -1.0);
    vec2 half_px = px_per_m * vec2(tree.radius_m, mix(tree.radius_m, tree.crown_m, sideways * sideways));
    float foot = -length(up_px) * (tree.height_m - tree.crown_m) / half_px.y;

    card.place = mix(vec2(-MARGIN, min(-MARGIN, foot)), vec2(MARGIN), quad_corner(gl_VertexIndex));
    card.foot = vec2(foot, sideways);
    card.radius_px = half_px.x / view.samples;
    card.tree_index = index;
    card.marks = marks_of_tree(index, tree);
    vec4 position = clip_from_px(center_px + perpendicular(up) * card.place.x * half_px.x + up * card.place.y * half_px.y);
    // Trees of one size would else tie from above, and the order of drawing is not fixed.
    position.z = nearness_from_depth(depth_m - (0.3 + 0.02 * random4(index, 8u).x) * tree.radius_m);
#if defined(EMIT) && TRANSITION
    position.z = nearer_by(position.z, STYLE_PX);
#endif
    EMIT_VERTEX(position, gl_InstanceIndex);
}
