// What `weigh.comp` leaves.
#ifndef WEIGHED_GLSL
#define WEIGHED_GLSL
#include "abstraction/weights.glsl"

// A byte for each style.
uniform usampler2D weights;
// For each eight pixels of a row, a bit for each style on their buildings and trees, and from bit 8
// for each on their ground.
uniform usampler2D runs;

mat2x4 weights_at(ivec2 pixel) {
    uvec2 bytes = texelFetch(weights, pixel, 0).xy;
    return mat2x4(unpackUnorm4x8(bytes.x), unpackUnorm4x8(bytes.y));
}

#endif
