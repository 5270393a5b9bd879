// What the earlier passes leave for shading, which is done in blocks of pixels.
#include "expressive/city.glsl"

#if TRANSITION
#include "abstraction/weighed.glsl"
#endif

#ifndef COMPOSITED
#define COMPOSITED 0
#endif

#define SHADOWS_NONE 0
#define SHADOWS_HARD 1
#define SHADOWS_SOFT 2
#define SHADOWS_HATCHED 3

const int BLOCK_PX = 8;
// How far the edge finder looks each way. Together they make a line one of the image's pixels wide.
const int AFTER = EDGES * (SAMPLES + 1) / 2;
const int BEFORE = EDGES * SAMPLES / 2;

uniform usampler2D surfaces;
uniform sampler2D shadow_mask;

float shadow_cover(vec2 px) {
#if SHADOW_STYLE == SHADOWS_NONE
    return 0.0;
#elif SHADOW_STYLE == SHADOWS_SOFT
    return textureLod(shadow_mask, px / (city.shadow_texel_px * vec2(textureSize(shadow_mask, 0))), 0.0).r;
#else
    return texelFetch(shadow_mask, ivec2(px), 0).r;
#endif
}
