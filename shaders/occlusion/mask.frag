#version 450
// 1 where the scene's depth, or its overdraw, reaches a threshold.
#include "ground.glsl"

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
    value = value > 0.0 ? depth_from_nearness(value) : ground_at(gl_FragCoord.xy).depth_m;
#endif
    mask = step(threshold.least, value);
}
