// The city's buffers, whose bits `buffers.rs` describes, and what every pass knows of the frame.
#ifndef CITY_GLSL
#define CITY_GLSL
#include "arrays.glsl"
#include "ground.glsl"
#include "hash.glsl"
#include "queue.glsl"
#include "terrain/heights.glsl"
#include "expressive/veil.glsl"

#define STYLE_FLAT 0
#define STYLE_SKETCH 1
#define STYLE_BLUEPRINT 2
#define STYLE_TEXTURED 3
#define STYLE_ABSTRACT 4

#define TREES_DRAWN 0
#define TREES_DETAILED 1
#define TREES_SPRITES 2

// A cluster has this many triangles or edges at most.
const uint CLUSTER_ITEMS = 16;

// A pixel of the surface image is 0, or 1 + a face's index, or this bit and a tree's look: from the
// lowest bits up its tone, a byte that varies it, a byte for how far it has faded, and for detailed
// leaves a byte of light.
const uint TREE = 1u << 31;
const uint TREE_OUTLINE = 3;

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

vec3 vertex_m(uint index) {
    uvec4 vertex = FETCH(vertices, index);
    vec2 heights_m = uintBitsToFloat(vertex.zw);
    vec3 point_m = stood(index, vec3(ground_from_fixed(vertex.xy), dot(heights_m, city.height_scales)));
#if FLATTENS
    // A footprint keeps a little height, so that its parts keep their order.
    const float FOOTPRINT_M = 0.5;
    uint object = owner_of(index);
    float share = (heights_m.x + heights_m.y) / unpackHalf2x16(FETCH(objects, object).r).y;
    point_m.z = mix(point_m.z, height_at(point_m.xy) + FOOTPRINT_M * share, share > 0.0 ? flatness_of(object) : 0.0);
#endif
    return point_m;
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
    size_m *= 1.0 - flatness_of(object_of_tree(index));
#endif
    bool is_conifer = stored.w != 0;
    float crown_m = is_conifer ? 0.42 * size_m.x : min(size_m.y, 0.38 * size_m.x);
    vec2 point_m = ground_from_fixed(stored.xy);
    return Tree(vec3(point_m, height_at(point_m)), size_m.x, size_m.y, crown_m, is_conifer);
}

vec3 crown_center_m(Tree tree) {
    return vec3(tree.foot_m.xy, tree.foot_m.z + tree.height_m - tree.crown_m);
}

#endif
