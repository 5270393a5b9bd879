// What the passes of texture abstraction share. A thread has a texel, and reads only its own tile.
#include "arrays.glsl"
#include "srgb.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

// All but the level are in CIELAB's units.
layout(std140) uniform Settings {
    float smoothing;
    // Between quantised lightnesses.
    float step;
    float edge_contrast;
    uint level;
} settings;

// The page, with its sRGB values as coded.
uniform sampler2D picture;
// For each square of LEAST_SIDE texels of the first level.
UINTS(tile_sizes);
// The unit tangent of edges.
uniform usampler2D flow;
uniform usampler2D colors;

const int LEAST_SIDE = 16;

ivec2 own_texel, tile_low, tile_high;

void find_tile() {
    own_texel = ivec2(gl_GlobalInvocationID.xy);
    int squares = (textureSize(picture, 0).x << settings.level) / LEAST_SIDE;
    ivec2 square = min((own_texel << settings.level) / LEAST_SIDE, squares - 1);
    uint stored = FETCH(tile_sizes, square.y * squares + square.x).r;
    ivec2 size = max(ivec2(stored & 0xffffu, stored >> 16) >> settings.level, 1);
    tile_low = own_texel & ~(size - 1);
    tile_high = tile_low + size - 1;
}

ivec2 texel_at(vec2 offset) {
    return clamp(own_texel + ivec2(floor(offset + 0.5)), tile_low, tile_high);
}

#define STORE(value) if (all(lessThan(own_texel, imageSize(result)))) { imageStore(result, own_texel, value); }

float gaussian(float offset, float sigma) {
    return exp(-0.5 * offset * offset / (sigma * sigma));
}

vec2 tangent_at(vec2 offset) {
    return unpackSnorm2x16(texelFetch(flow, texel_at(offset), 0).r);
}

// Twelve bits of lightness, and ten each of a and b.
uint pack_lab(vec3 lab) {
    uvec3 steps = uvec3(clamp(lab * vec3(40.0, 4.0, 4.0) + vec3(0.5, 512.5, 512.5), vec3(0.0), vec3(4095.0, 1023.0, 1023.0)));
    return steps.x << 20 | steps.y << 10 | steps.z;
}

vec3 lab_at(vec2 offset) {
    uint word = texelFetch(colors, texel_at(offset), 0).r;
    return (vec3(word >> 20, word >> 10 & 0x3ffu, word & 0x3ffu) - vec3(0.0, 512.0, 512.0)) / vec3(40.0, 4.0, 4.0);
}

// Relative to D65's white.
const mat3 XYZ_FROM_RGB = mat3(0.43395, 0.21267, 0.01776, 0.37621, 0.71515, 0.10947, 0.18984, 0.07218, 0.87277);
const float KNEE = 6.0 / 29.0;

vec3 lab_from_linear(vec3 rgb) {
    vec3 xyz = XYZ_FROM_RGB * rgb;
    vec3 f = mix(xyz / (3.0 * KNEE * KNEE) + 4.0 / 29.0, pow(max(xyz, 1e-6), vec3(1.0 / 3.0)), greaterThan(xyz, vec3(KNEE * KNEE * KNEE)));
    return vec3(116.0 * f.y - 16.0, 500.0 * (f.x - f.y), 200.0 * (f.y - f.z));
}

vec3 linear_from_lab(vec3 lab) {
    vec3 f = (lab.x + 16.0) / 116.0 + vec3(lab.y / 500.0, 0.0, -lab.z / 200.0);
    return inverse(XYZ_FROM_RGB) * mix(3.0 * KNEE * KNEE * (f - 4.0 / 29.0), f * f * f, greaterThan(f, vec3(KNEE)));
}
