#version 450
// The symbols of topographic maps, as distances to their lines.
#include "ground/signatures.glsl"

layout(location = 0) in vec2 place;
layout(location = 1) flat in vec4 item;
layout(location = 0) out vec4 color;

// In heights.
const float PEN = 0.075;

float to_segment(vec2 point, vec2 from, vec2 to) {
    vec2 along = to - from;
    return distance(point - from, along * clamp(dot(point - from, along) / dot(along, along), 0.0, 1.0));
}

void main() {
    vec2 mirrored = vec2(abs(place.x), place.y);
    float stem = to_segment(place, vec2(0.0), vec2(0.0, 0.24));
    // Each is the distance to its lines, and the signed distance to what is filled.
    float ball = distance(place, vec2(0.0, 0.6)) - 0.36;
    float cone = max(dot(mirrored - vec2(0.0, 1.02), vec2(0.928, 0.372)), 0.24 - place.y);
    float blades = min(to_segment(mirrored, vec2(0.0, 0.1), vec2(0.0, 0.5)), to_segment(mirrored, vec2(0.13, 0.1), vec2(0.26, 0.38)));
    uint symbol = uint(item.w);
    float filled = symbol == TUFT ? 1.0 : symbol == ROUND_TREE ? ball : cone;
    float lines = symbol == TUFT ? blades : min(abs(filled), stem);
    float px = 1.0 / abs(dFdx(place.x));
    vec4 ink = signatures.ink * clamp((0.5 * PEN - lines) * px + 0.5, 0.0, 1.0);
    color = item.z * (ink + signatures.fill * clamp(0.5 - filled * px, 0.0, 1.0) * (1.0 - ink.a));
}
