#version 450
#include "arrays.glsl"
#include "ground.glsl"
#include "abstraction/interest.glsl"
#include "abstraction/plate.glsl"

uniform sampler2D picture;
UINTS(plate_weights);

layout(location = 0) out vec4 color;

void main() {
    float weight = uintBitsToFloat(FETCH(plate_weights, plate.first_weight + step_of(interest_at(ground_point_at(gl_FragCoord.xy)))).r);
    color = weight * texelFetch(picture, clamp(ivec2(gl_FragCoord.xy) - ivec2(plate.corner_px), ivec2(0), textureSize(picture, 0) - 1), 0);
}
