#version 450
// One thread for each block of pixels, which is queued if there is anything in it to shade.
#include "expressive/layers.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(std430) buffer Blocks { uint at[]; } blocks;

#if TRANSITION
// Lines reach less than a run from their surfaces.
bool has_work(ivec2 corner, ivec2 last) {
    uint styles = 0;
    for (int y = -BEFORE; y < BLOCK_PX + AFTER; y++) {
        for (int x = -min(BEFORE, 1); x <= min(AFTER, 1); x++) {
            styles |= texelFetch(runs, clamp(corner + ivec2(x * BLOCK_PX, y), ivec2(0), last) / ivec2(BLOCK_PX, 1), 0).r;
        }
    }
    bool is_occupied = (styles >> STYLE_INDEX & 1u) != 0;
#if SHADOW_STYLE != SHADOWS_NONE
    int rows = (styles >> 8 + STYLE_INDEX & 1u) != 0 ? BLOCK_PX : 0;
    for (int y = 0; y < rows && !is_occupied; y++) {
        for (int x = 0; x < BLOCK_PX; x++) {
            is_occupied = any(bvec2(is_occupied, shadow_cover(vec2(min(corner + ivec2(x, y), last)) + 0.5) > 0.0));
        }
    }
#endif
    return is_occupied;
}
#else
bool has_work(ivec2 corner, ivec2 last) {
    bool is_occupied = false;
    for (int y = -BEFORE; y < BLOCK_PX + AFTER && !is_occupied; y++) {
        for (int x = -BEFORE; x < BLOCK_PX + AFTER; x++) {
            ivec2 pixel = clamp(corner + ivec2(x, y), ivec2(0), last);
            is_occupied = any(bvec3(is_occupied, texelFetch(surfaces, pixel, 0).r != 0, shadow_cover(vec2(pixel) + 0.5) > 0.0));
        }
    }
    return is_occupied;
}
#endif

void main() {
    ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * BLOCK_PX, last = ivec2(view.size_px) - 1;
    if (has_work(corner, last) && all(lessThanEqual(corner, last))) {
        ENQUEUE(blocks, uint(corner.y << 16 | corner.x), PATCH_WIDTH_PX * PATCH_HEIGHT_PX);
    }
}
