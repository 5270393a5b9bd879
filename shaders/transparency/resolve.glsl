// What the passes that end a blending share.
#include "srgb.glsl"
#include "transparency/blending.glsl"
#include "transparency/tally.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(rgba8) uniform image2D color;

bool is_inside(ivec2 pixel) {
    return all(lessThan(pixel, imageSize(color)));
}

void paint(ivec2 pixel, vec4 front) {
    if (front.a > 0.0) {
        imageStore(color, pixel, srgb_from_linear(over(front, linear_from_srgb(imageLoad(color, pixel)))));
    }
}
