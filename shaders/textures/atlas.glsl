// Reading a tile of the atlas.
#include "arrays.glsl"

uniform sampler2DArray pages;
// A tile's corner, its size, its page and its last mip level.
UVEC4S(tiles);

// Two taps along the longer step keep a slanting wall sharp. The steps are those of `uv` from one
// pixel to the next.
vec4 sample_tile(uint tile, vec2 uv, mat2 steps, bool repeats, float bias) {
    uvec4 stored = FETCH(tiles, tile);
    vec2 corner = vec2(stored.x & 0xffffu, stored.x >> 16), size = vec2(stored.y & 0xffffu, stored.y >> 16);
    vec2 lengths = vec2(length(steps[0] * size), length(steps[1] * size));
    vec2 longer = lengths.x > lengths.y ? steps[0] : steps[1];
    float texels = max(0.5 * max(lengths.x, lengths.y), min(lengths.x, lengths.y));
    float level = clamp(log2(max(texels, 1.0)) + bias, 0.0, float(stored.w));
    // So that the filter never reaches the next tile.
    float rim = 0.5 * exp2(ceil(level));
    vec4 sum = vec4(0.0);
    for (int tap = -1; tap <= 1; tap += 2) {
        vec2 at = uv + 0.25 * tap * longer;
        vec2 place = corner + clamp((repeats ? fract(at) : at) * size, vec2(rim), size - rim);
        sum += textureLod(pages, vec3(place / vec2(textureSize(pages, 0).xy), stored.z), level);
    }
    return 0.5 * sum;
}
