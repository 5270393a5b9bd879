// The shapes of a segment's ends, and the distance to a segment that has them.
#ifndef ENDS_GLSL
#define ENDS_GLSL
#include "distance_field/pen.glsl"

#define CAP_ROUND 0
#define CAP_SQUARE 1
#define CAP_BUTT 2

// An end, made ready for a frame, is one word: a shape in bits 0 to 3, a direction in bits 4 to
// 11, and above them the top bits of a float, the metres from the node to a line across that
// direction. The shapes are the three caps and these two, which are round caps that stop at the line.
const uint END_TRIMMED = 3; // With a border and a smooth edge.
const uint END_CUT = 4;     // With neither, since another road goes on from there.

uint pack_end(uint shape, uint direction, float offset_m) {
    return shape | direction << 4 | floatBitsToUint(offset_m) & ~0xfffu;
}

// 256 steps round a diamond, so that opposite codes give exactly opposite vectors.
vec2 unpack_direction(uint code) {
    float x = abs(float(code) / 64.0 - 2.0) - 1.0;
    return normalize(vec2(x, code < 128u ? 1.0 - abs(x) : abs(x) - 1.0));
}

// The distance at `across` from the centre line and `past` the node. Each variant has its own.
float cap_distance(uint cap, float across, float past);

void limit_by_end(inout Field field, Pen pen, uint end, vec2 node_m, vec2 along, float across, float past) {
    uint shape = end & 0xfu;
    float to_cap = cap_distance(shape < END_TRIMMED ? shape : CAP_ROUND, across, past);
    if (to_cap > field.distance) {
        field.distance = to_cap;
        bool is_flat = shape == CAP_SQUARE || shape == CAP_BUTT;
        float flat_distance = shape == CAP_BUTT ? past + 1.0 : past;
        vec2 place = is_flat ? (flat_distance > abs(across) ? vec2(1.0, 0.0) : vec2(0.0, 1.0))
                             : vec2(max(past, 0.0), abs(across) < 1e-4 ? 1e-4 : across);
        field.direction = place.x * along + place.y * perpendicular(along);
    }

    uint code = end >> 4 & 0xffu;
    vec2 normal = unpack_direction(code);
    float beyond_m = dot(pen.center_m - node_m, normal) - uintBitsToFloat(end & ~0xfffu);
    vec2 reach = pen_normal(pen, normal);
    float to_line = 1.0 + beyond_m / length(reach);
    if (shape == END_TRIMMED && to_line > field.distance) {
        field.distance = to_line;
        field.direction = reach;
    }
    // A pixel exactly on a cut goes to one of its two sides.
    if (shape == END_CUT && (beyond_m > 0.0 || (beyond_m == 0.0 && code < 128u))) {
        field.distance = FIELD_REACH;
    }
}

// The field of the segment from `nodes_m.xy` to `nodes_m.zw`. Its phase is left as the share of
// the segment that lies before the nearest point.
Field segment_field(Pen pen, vec4 nodes_m, uvec2 ends) {
    vec2 a = pen_from_ground(pen, nodes_m.xy - pen.center_m);
    vec2 span = pen_from_ground(pen, nodes_m.zw - nodes_m.xy);
    float span_length = length(span);
    vec2 along = span_length > 0.0 ? span / span_length : vec2(1.0, 0.0);
    vec2 place = -vec2(dot(a, along), dot(a, perpendicular(along)));

    Field field = Field(-1.0, vec2(0.0), clamp(place.x / max(span_length, 1e-20), 0.0, 1.0));
    limit_by_end(field, pen, ends.x, nodes_m.xy, -along, -place.y, -place.x);
    limit_by_end(field, pen, ends.y, nodes_m.zw, along, place.y, place.x - span_length);
    return field;
}

#endif
