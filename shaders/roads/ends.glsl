// The shapes of a segment's ends, and the distance to a segment that has them.
#ifndef ENDS_GLSL
#define ENDS_GLSL
#include "roads/pen.glsl"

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

// `outward` is the segment's direction at this end, in pen space.
void limit_by_cap(inout Field field, uint end, vec2 outward, float across, float past) {
    uint cap = (end & 0xfu) < END_TRIMMED ? end & 0xfu : CAP_ROUND;
    float to_cap = cap_distance(CAP == CAP_ROUND ? CAP_ROUND : cap, across, past);
    vec2 way = vec2(max(past, 0.0), abs(across) < 1e-4 ? 1e-4 : across);
#if CAP != CAP_ROUND
    bool faces_end = (cap == CAP_BUTT ? past + 1.0 : past) > abs(across);
    way = cap == CAP_ROUND ? way : vec2(faces_end, !faces_end);
#endif
    field.direction = to_cap > field.distance ? way.x * outward + way.y * perpendicular(outward) : field.direction;
    field.distance = max(to_cap, field.distance);
}

void limit_by_line(inout Field field, Pen pen, uint end, vec2 node_m) {
    uint shape = end & 0xfu;
    uint code = end >> 4 & 0xffu;
    vec2 normal = unpack_direction(code);
    vec2 reach = pen_normal(pen, normal);
    float beyond_m = dot(pen.center_m - node_m, normal) - uintBitsToFloat(end & ~0xfffu);
    // A cut is a trim whose distance rises at once. A pixel exactly on it goes to one of its sides.
    float slope = shape == END_TRIMMED ? inversesqrt(dot(reach, reach)) : shape == END_CUT ? 1e15 : 0.0;
    float at_line = shape == END_TRIMMED ? 1.0 : shape == END_CUT && code < 128u ? FIELD_REACH : 0.0;
    float to_line = at_line + slope * beyond_m;
    field.direction = to_line > field.distance ? reach : field.direction;
    field.distance = max(to_line, field.distance);
}

// The field of the segment from `nodes_m.xy` to `nodes_m.zw`. Its phase is left as the share of
// the segment that lies before the nearest point.
Field segment_field(Pen pen, vec4 nodes_m, uvec2 ends) {
    vec2 a = pen_from_ground(pen, nodes_m.xy - pen.center_m);
    vec2 span = pen_from_ground(pen, nodes_m.zw - nodes_m.xy);
    float span_length = length(span);
    vec2 along = span_length > 0.0 ? span / span_length : vec2(1.0, 0.0);
    vec2 place = -vec2(dot(a, along), dot(a, perpendicular(along)));

    Field field = Field(-1.0, vec2(0.0), clamp(place.x * (1.0 / max(span_length, 1e-20)), 0.0, 1.0));
#if CAP == CAP_ROUND
    // With like caps, only the nearer one matters.
    float side = 2.0 * place.x < span_length ? -1.0 : 1.0;
    limit_by_cap(field, CAP_ROUND, side * along, side * place.y, max(-place.x, place.x - span_length));
#else
    limit_by_cap(field, ends.x, -along, -place.y, -place.x);
    limit_by_cap(field, ends.y, along, place.y, place.x - span_length);
#endif
    limit_by_line(field, pen, ends.x, nodes_m.xy);
    limit_by_line(field, pen, ends.y, nodes_m.zw);
    return field;
}

#endif
