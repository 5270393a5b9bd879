#version 450
// Clumps are fixed in the crown, in an order in which any first few are spread evenly.
#include "expressive/sprites.glsl"

UINTS(drawn);

layout(location = 0) out SPRITE sprite;
// The ping-pong buffer knows a tree again by its depth.
invariant gl_Position;

// In units of the crown's radius and half height; w is the clump's radius.
vec4 clump_at(Tree tree, uint number, vec4 random) {
    vec2 spread = fract(random.xy + float(number) * vec2(0.7548777, 0.5698403));
    float rise = 1.8 * spread.x - 0.8;
    vec2 outwards = vec2(cos(6.2831853 * spread.y), sin(6.2831853 * spread.y));
    return tree.is_conifer ? vec4(outwards * 0.38 * (1.0 - rise), rise - 0.1, 0.27 - 0.17 * rise)
                           : vec4(0.7 * vec3(outwards * sqrt(1.0 - rise * rise), rise), 0.34 + 0.06 * sin(float(number) + random.z));
}

void main() {
    uint item = FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 6).r;
    uint index = item >> SPRITE_BITS, number = item & (1u << SPRITE_BITS) - 1;
    Tree tree = tree_at(index);
    float count = sprite_count(tree);
    vec4 clump = number <= CORE ? vec4(0.0, 0.0, 0.0, mix(1.0, 0.74, (count - 2.0) / 30.0)) : clump_at(tree, number, random4(index, 4u));
    vec3 center_m = crown_center_m(tree) + clump.xyz * vec3(tree.radius_m, tree.radius_m, tree.crown_m);
    center_m.z = number == TRUNK ? 0.5 * (center_m.z + tree.foot_m.z) : center_m.z;

    vec3 center = project(center_m);
    vec2 center_px = center.xy / center.z, up_px = (view.up.xy - center_px * view.up.z) / center.z;
    float depth_m = depth_of(center_m), px_per_m = 1.0 / m_per_px_at(depth_m);
    float sideways = min(length(up_px) / px_per_m, 1.0);
    vec2 up = sideways > 1e-3 ? normalize(up_px) : vec2(0.0, -1.0);
    vec2 half_m = clump.w * min(count - float(number), 1.0) * vec2(tree.radius_m, mix(tree.radius_m, tree.crown_m, sideways * sideways * float(number == CORE || !tree.is_conifer)));
    half_m = number == TRUNK ? vec2(0.07 * tree.radius_m, sideways * (center_m.z - tree.foot_m.z)) : half_m;

    sprite.place = 2.0 * quad_corner(gl_VertexIndex) - 1.0;
    gl_Position = clip_from_px(center_px + px_per_m * (perpendicular(up) * sprite.place.x * half_m.x + up * sprite.place.y * half_m.y));
    gl_Position.z = nearness_from_depth(number == TRUNK ? depth_of(tree.foot_m) - half_m.x : depth_m - (0.3 + 0.02 * random4(index, 8u).x) * half_m.x);

    vec3 right = normalize(view.ray_origin[0] + view.ray_direction[0]);
    vec2 sun = vec2(dot(right, city.sun.xyz), dot(cross(right, view.forward.xyz), city.sun.xyz));
    // The core stands for the whole crown from afar, and for its dark inside from near.
    float core = mix(0.3 - 0.3 * dot(view.forward.xyz, city.sun.xyz), -0.3, (count - 2.0) / 30.0);
    sprite.light = number <= CORE ? vec3(core, 0.7 * sun) : vec3(0.8 * dot(normalize(clump.xyz), city.sun.xyz), 0.4 * sun);
    sprite.item = item;
    sprite.marks = marks_of_tree(index, tree);
    sprite.raggedness = smoothstep(0.5, 4.0, half_m.x * px_per_m / view.samples);
#if TRANSITION
    sprite.raggedness *= unpackUnorm4x8(FETCH(statures, object_of_tree(index)).r).z;
#endif
    sprite.is_pointed = uint(tree.is_conifer && sideways > 0.4);
}
