// The routes, in short straight pieces.
#ifndef PIECES_GLSL
#define PIECES_GLSL
#include "arrays.glsl"
#include "terrain/heights.glsl"

// As `anchor`. Routes may reach far past the city, so they have a fixed point of their own.
layout(std140) uniform RouteAnchor {
    ivec2 origin;
    vec2 origin_rest_m;
    float unit_m;
} route_anchor;

// Both ends.
UVEC4S(pieces);
// For each RUN_PIECES pieces, the centre and radius of a circle round them, and their number.
UVEC4S(runs);
const uint RUN_PIECES = 32;

vec3 route_point_m(uvec2 point) {
    vec2 point_m = vec2(ivec2(point) - route_anchor.origin) * route_anchor.unit_m - route_anchor.origin_rest_m;
    return vec3(point_m, height_at(point_m));
}

mat2x3 piece_ends_m(uint piece) {
    uvec4 stored = FETCH(pieces, piece);
    return mat2x3(route_point_m(stored.xy), route_point_m(stored.zw));
}

#endif
