#version 450
// The structure tensor from Sobel's gradients. Its direction needs only E - G and 2F.
#include "textures/filter.glsl"

layout(r32ui) writeonly uniform uimage2D result;

void main() {
    find_tile();
    vec3 right = vec3(0.0), down = vec3(0.0);
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            vec3 color = texelFetch(picture, texel_at(vec2(x, y)), 0).rgb;
            right += color * float(x * (2 - abs(y)));
            down += color * float(y * (2 - abs(x)));
        }
    }
    // The factor keeps faint gradients within the range of halves.
    STORE(uvec4(packHalf2x16(256.0 * vec2(dot(right, right) - dot(down, down), 2.0 * dot(right, down)))));
}
