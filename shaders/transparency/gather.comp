#version 450
// Moves a round's fragments to the lists, which frees the layers for the next.
#include "transparency/append.glsl"
#include "transparency/routed.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    int count = 0;
    if (all(lessThan(pixel, imageSize(list_heads)))) {
        count = count_routed(pixel);
    }
    for (int n = 0; n < count; n++) {
        uvec2 fragment = texelFetch(fragments, ivec3(pixel, n), 0).xy;
        append(pixel, uintBitsToFloat(fragment.y), unpack_color(fragment.x));
    }
}
