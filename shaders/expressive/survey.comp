#version 450
// One thread for each block of pixels, which is queued if there is anything in it to shade.
#include "expressive/layers.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(std430) buffer Blocks { uint at[]; } blocks;

void main() {
    ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * BLOCK_PX;
    ivec2 last = ivec2(view.size_px) - 1;
    bool is_occupied = false;
    for (int y = -BEFORE; y < BLOCK_PX + AFTER && !is_occupied; y++) {
        for (int x = -BEFORE; x < BLOCK_PX + AFTER; x++) {
            ivec2 pixel = clamp(corner + ivec2(x, y), ivec2(0), last);
            is_occupied = any(bvec3(is_occupied, texelFetch(surfaces, pixel, 0).r != 0, shadow_cover(vec2(pixel) + 0.5) > 0.0));
        }
    }
    if (is_occupied && all(lessThanEqual(corner, last))) {
        ENQUEUE(blocks, uint(corner.y << 16 | corner.x), 1);
    }
}
