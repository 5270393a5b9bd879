#version 450
// The difference of two Gaussians of the lightness, across the flow.
#include "textures/filter.glsl"

layout(r32f) writeonly uniform image2D result;

const vec2 SIGMAS = vec2(0.8, 1.28);

void main() {
    find_tile();
    vec2 tangent = tangent_at(vec2(0.0));
    vec2 sums = vec2(0.0), weights = vec2(0.0);
    for (int tap = -3; tap <= 3; tap++) {
        vec2 weight = vec2(gaussian(tap, SIGMAS.x), gaussian(tap, SIGMAS.y));
        sums += weight * lab_at(tap * vec2(tangent.y, -tangent.x)).x;
        weights += weight;
    }
    STORE(vec4(sums.x / weights.x - sums.y / weights.y));
}
