// The colour of a tree's crown.
#include "expressive/city.glsl"
#include "expressive/inks.glsl"

vec4 crown_color(uint surface) {
    uint tone = surface & 3u;
    float variation = float(surface >> 2 & 0xffu) / 255.0 - 0.5;
    vec4 leaves = TONE(inks.crowns, tone) * vec4(1.0 + variation * vec3(0.35, 0.16, 0.0), 1.0);
    return mix(leaves, mix(inks.crowns[2], inks.line, 0.7), bvec4(tone == TREE_OUTLINE));
}
