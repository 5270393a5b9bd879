// BLOCK texels of a plan make one of the distances.
#include "ground/plan.glsl"

layout(std140) uniform Waterlines {
    vec4 ink;
    // The box outside which the sea has no shore.
    vec4 mapped_m;
    // The first texel of each square's distances that is there, near (xy) and far (zw).
    vec4 crops;
    // The corners of the part of the target that may show water.
    vec4 box_px;
    float first_m;
    float growth;
    float count;
} waterlines;

// The texel is counted from the crop's corner.
uint kind_in_near(ivec2 texel) {
    texel += ivec2(waterlines.crops.xy) * BLOCK;
    return uint(255.0 * texelFetch(near_kinds, clamp(texel, ivec2(0), textureSize(near_kinds, 0) - 1), 0).r + 0.5) & 0xfu;
}
