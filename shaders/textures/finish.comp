#version 450
// Smooths the differences along the flow and thresholds them, and quantises the lightness.
#include "textures/filter.glsl"

uniform sampler2D differences;
layout(rgba8) writeonly uniform image2D result;

const float SIGMA = 2.0;
// The difference on the dark side of a step of 1.
const float PER_STEP = 0.095;
// How sharply the lightness goes from one level to the next.
const float SHARPNESS = 8.0;

float outline() {
    vec2 first = tangent_at(vec2(0.0));
    vec2 sum = vec2(texelFetch(differences, texel_at(vec2(0.0)), 0).r, 1.0);
    for (int side = -1; side <= 1; side += 2) {
        vec2 offset = vec2(0.0), way = side * first;
        for (int taken = 1; taken <= 3; taken++) {
            offset += way;
            sum += gaussian(taken, SIGMA) * vec2(texelFetch(differences, texel_at(offset), 0).r, 1.0);
            vec2 next = tangent_at(offset);
            way = dot(next, way) < 0.0 ? -next : next;
        }
    }
    return smoothstep(1.0, 2.0, -sum.x / (sum.y * PER_STEP * settings.edge_contrast));
}

void main() {
    find_tile();
    vec3 lab = lab_at(vec2(0.0));
    float border = round(lab.x / settings.step);
    lab.x = settings.step * (border + 0.5 * tanh(SHARPNESS * (lab.x / settings.step - border)));
    STORE(srgb_from_linear(vec4(linear_from_lab(lab), outline())));
}
