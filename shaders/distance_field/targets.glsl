// How fields are stored in the width, length and depth targets.
//
// MIN blending treats each target alone, so a plain length would not come from the segment that is
// nearest. Each value therefore has the distance in its high bits, and its own in the low ones.
#include "roads/pen.glsl"

// The layers of the frame that these targets hold.
layout(std140) uniform Batch {
    uint first_layer;
    uint layer_count;
} batch;

// A 32-bit float holds 24 bits exactly.
const uint CODE_BITS = BITS == 32 ? 24 : BITS;
const uint PHASE_BITS = BITS == 8 ? 4 : BITS == 16 ? 9 : 12;
// Seen from above the pen is round, and the direction does not matter.
const uint DIRECTION_BITS = TILTED == 0 ? 0 : BITS == 8 ? 2 : BITS == 16 ? 5 : 8;
// What a code of 1 is stored as. The largest code is the cleared value.
const float CODE_STEP = 1.0 / float(BITS == 32 ? 1u << CODE_BITS : (1u << CODE_BITS) - 1u);

float largest(uint bits) {
    return float((1u << bits) - 1u);
}

float encode(float distance, uint payload, uint payload_bits) {
    uint key = uint(round(min(distance / FIELD_REACH, 1.0) * largest(CODE_BITS - payload_bits)));
    return float(key << payload_bits | payload) * CODE_STEP;
}

uint code_of(float stored) {
    return min(uint(round(stored / CODE_STEP)), (1u << CODE_BITS) - 1u);
}

float encode_width(Field field) {
    vec2 size = abs(field.direction) + 1e-20;
    return encode(field.distance, uint(round(size.x / (size.x + size.y) * largest(DIRECTION_BITS))), DIRECTION_BITS);
}

float encode_length(Field field) {
    uint steps = 1u << PHASE_BITS;
    return encode(field.distance, uint(round(field.phase * float(steps))) % steps, PHASE_BITS);
}

float encode_depth(float depth_m) {
    return (depth_m - view.depth_range_m.x) / max(view.depth_range_m.y - view.depth_range_m.x, 1e-6);
}

float decode_distance(float width) {
    return FIELD_REACH * float(code_of(width) >> DIRECTION_BITS) / largest(CODE_BITS - DIRECTION_BITS);
}

Field decode_field(float width, float length) {
    float lean = float(code_of(width) % (1u << DIRECTION_BITS)) / max(largest(DIRECTION_BITS), 1.0);
    float phase = float(code_of(length) % (1u << PHASE_BITS)) / float(1u << PHASE_BITS);
    return Field(decode_distance(width), vec2(lean, 1.0 - lean), phase);
}

float decode_depth(float stored) {
    return mix(view.depth_range_m.x, view.depth_range_m.y, stored);
}
