// The colour of a tree's crown.
#include "expressive/city.glsl"
#include "expressive/inks.glsl"

vec4 crown_color(uint surface) {
    uint tone = surface & 3u;
    float variation = variation_of_crown(surface);
    vec4 leaves = TONE(inks.crowns, tone) * vec4(1.0 + variation * vec3(0.35, 0.16, 0.0), 1.0);
#if TREE_STYLE == TREES_DETAILED
    float light = light_of_crown(surface);
    vec3 lit = mix(mix(0.4 * inks.crowns[2].rgb, inks.crowns[1].rgb, min(2.0 * light, 1.0)), inks.crowns[0].rgb, max(2.0 * light - 1.0, 0.0));
    leaves.rgb = light > 0.0 ? lit * (1.0 + variation * vec3(0.9, 0.4, 0.0)) : leaves.rgb;
#endif
    return mix(leaves, mix(inks.crowns[2], inks.line, 0.7), bvec4(tone == TREE_OUTLINE));
}
