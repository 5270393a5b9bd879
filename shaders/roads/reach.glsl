// How far from its centre line a road can colour a pixel, and what lies within that.
#ifndef REACH_GLSL
#define REACH_GLSL
#include "roads/ends.glsl"

const float FILTER_PX = 0.5;
// A square cap's corner lies further out than the road's edge.
const float CORNER = CAP == CAP_SQUARE ? 1.42 : 1.0;

// In metres (x), plus in pixels (y).
vec2 reach_of(Layer layer) {
    return CORNER * vec2(layer.reach_m, max(layer.reach_px, LEAST_RADIUS_PX) + FILTER_PX + layer.wobble_px);
}

// Whether a segment meets a box round the origin.
bool meets_box(vec2 middle, vec2 half_span, vec2 half_box) {
    vec2 size = abs(half_span);
    bool is_beside = abs(dot(perpendicular(half_span), middle)) > dot(half_box, size.yx);
    return all(lessThanEqual(abs(middle), half_box + size)) && !is_beside;
}

#endif
