#version 450
// Smooths the tensor along the rows, or in the second pass along the columns, and then takes its
// minor eigenvector.
#include "textures/filter.glsl"

uniform usampler2D tensor;
layout(r32ui) writeonly uniform uimage2D result;

const float SIGMA = 1.5;

void main() {
    find_tile();
    vec2 sum = vec2(0.0);
    for (int tap = -2; tap <= 2; tap++) {
        sum += 0.25 * gaussian(tap, SIGMA) * unpackHalf2x16(texelFetch(tensor, texel_at(tap * vec2(1 - SECOND, SECOND)), 0).r);
    }
#if SECOND
    float size = length(sum) + 1e-6;
    vec2 across = normalize(sum.x >= 0.0 ? vec2(sum.x + size, sum.y) : vec2(sum.y, size - sum.x));
    STORE(uvec4(packSnorm2x16(vec2(-across.y, across.x))));
#else
    STORE(uvec4(packHalf2x16(sum)));
#endif
}
