#version 450
// Lays a building's triangles, or a tree's crown, on the ground along the sun's rays (section 7).
#if OF_TREES
#define COVERS_TREES
#endif
#include "expressive/city.glsl"

UINTS(drawn);

// Within the unit circle is shadow.
layout(location = 0) out vec2 place;
// What lets light through casts a lighter shadow.
layout(location = 2) flat out float strength;
#if TERRAIN
layout(location = 1) out vec3 shadow_m;
#endif

void main() {
#if OF_TREES
    uint index = FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 6).r, object = object_of_tree(index);
    Tree tree = tree_at(index);
    place = 2.0 * quad_corner(gl_VertexIndex) - 1.0;
    vec2 along = -normalize(city.sun.xy);
    float reach_m = length(vec2(tree.radius_m, tree.crown_m * length(city.shadow_per_m)));
    vec2 offset_m = along * reach_m * place.x + perpendicular(along) * tree.radius_m * place.y;
    vec3 point_m = shadow_of(crown_center_m(tree) + vec3(offset_m, 0.0));
#else
    uvec4 triangle = FETCH(triangles, FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 3).r);
    vec3 point_m = shadow_of(built_vertex_m(triangle[gl_VertexIndex % 3]));
    uint object = owner_of(triangle.x);
    place = vec2(0.0);
#endif
    strength = cover_with(object, float(REGION == 0)).x;
#if !OF_TREES
    // Neither a standing landmark nor a footprint casts one.
    strength *= 1.0 - turn_of(object).z;
#if SHRINKS
    strength *= min(10.0 * stature_of(object).x, 1.0);
#endif
#endif
#if TERRAIN
    shadow_m = point_m;
#endif
    gl_Position = clip_from_space(point_m);
    gl_Position.z = is_perspective() ? gl_Position.z : 0.5;
    // The mask is a whole number of texels, so it may reach past the target.
    // Less half a pixel, since a GPU's quotient may land just above a whole number.
    vec2 share = view.size_px / (ceil((view.size_px - 0.5) / city.shadow_texel_px) * city.shadow_texel_px);
    gl_Position.xy = (gl_Position.xy + gl_Position.w) * share - gl_Position.w;
}
