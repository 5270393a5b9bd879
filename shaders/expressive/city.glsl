// The city's buffers, whose bits `buffers.rs` describes, and what every pass knows of the frame.
#ifndef CITY_GLSL
#define CITY_GLSL
#include "arrays.glsl"
#include "ground.glsl"
#include "hash.glsl"
#include "queue.glsl"
#include "terrain/heights.glsl"
#include "expressive/surface.glsl"
#include "expressive/veil.glsl"

#if TRANSITION
#include "abstraction/weights.glsl"
#endif

#define STYLE_FLAT 0
#define STYLE_SKETCH 1
#define STYLE_BLUEPRINT 2
#define STYLE_TEXTURED 3
#define STYLE_ABSTRACT 4

#define TREES_DRAWN 0
#define TREES_DETAILED 1
#define TREES_SPRITES 2

// In a transition a tree may have a card (1) and sprites (2) of different sizes. 0 takes the larger.
#ifndef TREE_SHAPE
#define TREE_SHAPE 0
#endif

// A cluster has this many triangles or edges at most.
const uint CLUSTER_ITEMS = 16;

layout(std140) uniform City {
    // Towards the sun.
    vec4 sun;
    // Where the shadow of a point one metre up falls.
    vec2 shadow_per_m;
    // What the heights of walls and of roofs are multiplied by.
    vec2 height_scales;
    // From this depth on, a block stands in for its buildings.
    float blocks_from_m;
    // The side of a texel of the shadow mask, in pixels.
    float shadow_texel_px;
    // How far on screen the terrain's mesh may be from its samples.
    float skirt_px;
} city;

UVEC4S(vertices);
UVEC4S(triangles);
UVEC4S(edges);
UVEC4S(trees);

#if TERRAIN
#include "expressive/footing.glsl"
#else
vec3 stood(uint index, vec3 point_m) {
    return point_m;
}

// Where a point's shadow falls (section 7).
vec3 shadow_of(vec3 point_m) {
    return vec3(point_m.xy + point_m.z * city.shadow_per_m, 0.0);
}
#endif

// A footprint keeps a little height, so that its parts keep their order.
const float FOOTPRINT_M = 0.5;

// Lowered, but not posed. Shadows are cast by this.
vec3 built_vertex_m(uint index) {
    uvec4 vertex = FETCH(vertices, index);
    vec2 heights_m = uintBitsToFloat(vertex.zw);
    vec3 point_m = stood(index, vec3(ground_from_fixed(vertex.xy), dot(heights_m, city.height_scales)));
#if LOWERS
    uint object = owner_of(index);
    float share = (heights_m.x + heights_m.y) / unpackHalf2x16(FETCH(objects, object).r).y;
    point_m.z = mix(point_m.z, height_at(point_m.xy) + FOOTPRINT_M * share, share > 0.0 ? flatness_of(object) : 0.0);
#endif
    return point_m;
}

vec3 vertex_m(uint index) {
    return transformed(drawn_from_built(owner_of(index)), built_vertex_m(index), 1.0);
}

// A wall's or roof's normal, once heights are scaled.
vec3 scaled_normal(vec3 normal) {
    return normalize(vec3(normal.xy * city.height_scales.y, normal.z));
}

struct Tree {
    vec3 foot_m;
    float height_m;
    float radius_m;
    // Half the crown's height.
    float crown_m;
    bool is_conifer;
};

Tree tree_at(uint index) {
    uvec4 stored = FETCH(trees, index);
    vec2 size_m = unpackHalf2x16(stored.z);
#if FLATTENS
    size_m *= 1.0 - sinking_of(object_of_tree(index));
#endif
#if TRANSITION
    vec2 sizes = unpackUnorm4x8(FETCH(statures, object_of_tree(index)).r).xy;
    size_m *= TREE_SHAPE == 1 ? sizes.x : TREE_SHAPE == 2 ? sizes.y : max(sizes.x, sizes.y);
#else
    size_m *= float((stored.w >> 1 & 3u) != STAND_IN);
#endif
    bool is_conifer = (stored.w & 1u) != 0;
    float crown_m = is_conifer ? 0.42 * size_m.x : min(size_m.y, 0.38 * size_m.x);
    vec2 point_m = ground_from_fixed(stored.xy);
    return Tree(vec3(point_m, height_at(point_m)), size_m.x, size_m.y, crown_m, is_conifer);
}

// The bits of the surface image that are the same all over a tree.
uint marks_of_tree(uint index, Tree tree) {
    uint marks = uint(31.0 * random4(index, 1u).w + 31.5) << 2 | uint(tree.is_conifer) << 22;
#if TRANSITION
    marks |= FETCH(statures, object_of_tree(index)).r >> 24 << 23;
#endif
    return marks;
}

vec3 crown_center_m(Tree tree) {
    return vec3(tree.foot_m.xy, tree.foot_m.z + tree.height_m - tree.crown_m);
}

#endif
