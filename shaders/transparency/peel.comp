#version 450
// Puts the layer that was just peeled behind those before it. The last round must find none.
#include "transparency/resolve.glsl"
#include "transparency/sums.glsl"

layout(std140) uniform Round {
    uint number;
} peeling;

layout(rgba32f) uniform image2D front;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (!is_inside(pixel)) {
        return;
    }
    vec4 layer = summed_at(pixel);
    if (layer.a > 0.0) {
        // All threads of a round write the same.
        tally.at[DEEPEST] = peeling.number + 1;
    }
    vec4 so_far = over(peeling.number == 0 ? vec4(0.0) : imageLoad(front, pixel), layer);
#if IS_LAST
    count_overflow(pixel, layer.a > 0.0);
    paint(pixel, so_far);
#else
    imageStore(front, pixel, so_far);
#endif
}
