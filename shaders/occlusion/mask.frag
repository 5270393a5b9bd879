#version 450
// 1 where the scene's depth, or its overdraw, reaches a threshold.
#include "ground.glsl"
#include "terrain/heights.glsl"

layout(std140) uniform Threshold {
    float least;
} threshold;

#if BY_DEPTH
uniform sampler2D values;
#else
uniform usampler2D values;
#endif

layout(location = 0) out float mask;

void main() {
    float value = texelFetch(values, ivec2(gl_FragCoord.xy * MASK_PX), 0).r;
#if BY_DEPTH
    // A wall goes by its foot, or the top of a tower would be parted from the rest.
    vec2 px = gl_FragCoord.xy * MASK_PX, foot_m = point_at(px, depth_from_nearness(value)).xy;
    value = value > 0.0 ? depth_of(vec3(foot_m, height_at(foot_m))) : ground_at(px).depth_m;
#endif
    mask = step(threshold.least, value);
}
