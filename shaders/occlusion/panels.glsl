// For each piece of a route: the fence's height at both ends, its sRGB colour, and its route's
// index with a bit for whether it is dim.
#include "arrays.glsl"
#include "srgb.glsl"

UVEC4S(panels);

// A translucent fence would turn muddy if it were as dim as an outline.
const float DIM = FULL_HEIGHT != 0 ? 0.42 : 0.7;

vec4 panel_color(uint piece) {
    uvec4 stored = FETCH(panels, piece);
    vec4 color = linear_from_srgb(unpackUnorm4x8(stored.z));
    return vec4(color.rgb * ((stored.w & 1u) != 0 ? DIM : 1.0), 1.0) * color.a;
}

uint route_of(uint piece) {
    return FETCH(panels, piece).w >> 1;
}
