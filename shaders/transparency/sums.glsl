// Fragments that were added up without order.
#include "transparency/blending.glsl"

uniform sampler2D summed_colors;
uniform sampler2D summed_densities;

vec4 summed_at(ivec2 pixel) {
    return layer_of(texelFetch(summed_colors, pixel, 0), exp2(-texelFetch(summed_densities, pixel, 0).r));
}
