#include "ground/plan.glsl"

layout(std140) uniform Waterlines {
    vec4 ink;
    // The box outside which the sea has no shore.
    vec4 mapped_m;
    float first_m;
    float growth;
    float count;
} waterlines;

uint kind_in_near(ivec2 texel) {
    return uint(255.0 * texelFetch(near_kinds, clamp(texel, ivec2(0), textureSize(near_kinds, 0) - 1), 0).r + 0.5) & 0xfu;
}
