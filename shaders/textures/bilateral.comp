#version 450
// The orientation-aligned bilateral filter: across the flow, or in the second pass along it.
#include "textures/filter.glsl"

layout(r32ui) writeonly uniform uimage2D result;

const float SIGMA = 2.5;

void main() {
    find_tile();
    vec2 tangent = tangent_at(vec2(0.0));
    vec2 way = SECOND != 0 ? tangent : vec2(tangent.y, -tangent.x);
    // Each step reaches a new row or column.
    way /= max(max(abs(way.x), abs(way.y)), 0.5);
    vec3 own = lab_at(vec2(0.0));
    vec4 sum = vec4(own, 1.0);
    vec2 falloffs = 0.5 * vec2(dot(way, way) / (SIGMA * SIGMA), 1.0 / (settings.smoothing * settings.smoothing));
    for (int tap = -3; tap <= 3; tap++) {
        if (tap != 0) {
            vec3 other = lab_at(tap * way);
            sum += vec4(other, 1.0) * exp(-dot(falloffs, vec2(tap * tap, dot(other - own, other - own))));
        }
    }
    STORE(uvec4(pack_lab(sum.rgb / sum.a)));
}
