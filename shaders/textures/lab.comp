#version 450
// The page in CIELAB.
#include "textures/filter.glsl"

layout(r32ui) writeonly uniform uimage2D result;

void main() {
    find_tile();
    STORE(uvec4(pack_lab(lab_from_linear(linear_from_srgb(texelFetch(picture, texel_at(vec2(0.0)), 0)).rgb))));
}
