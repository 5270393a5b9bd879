#version 450
#include "transparency/resolve.glsl"
#include "transparency/sums.glsl"

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (is_inside(pixel)) {
        paint(pixel, summed_at(pixel));
    }
}
