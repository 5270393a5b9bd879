#version 450
// Figure 5: black where the interest is 1, and white where it is 0.
#include "ground.glsl"
#include "srgb.glsl"
#include "abstraction/interest.glsl"

uniform sampler2D depths;

layout(location = 0) out vec4 color;

void main() {
    vec2 px = gl_FragCoord.xy;
    float nearness = texelFetch(depths, ivec2(px), 0).r;
    vec3 point_m = nearness > 0.0 ? point_at(px, depth_from_nearness(nearness)) : ground_point_at(px);
    color = linear_from_srgb(vec4(vec3(1.0 - interest_at(point_m)), 1.0));
}
