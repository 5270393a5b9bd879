#version 450
// A disc of leaves, whose light `shade.comp` colours. It has one depth, so where discs overlap there
// is a step.
#define COVERS_TREES
#include "expressive/sprites.glsl"

layout(location = 0) in SPRITE sprite;
layout(location = 0) out uint nearest;

const float LEAVES = 3.5;

void main() {
    uint index = sprite.item >> SPRITE_BITS;
    bool is_trunk = (sprite.item & (1u << SPRITE_BITS) - 1) == TRUNK;
    float inside = sprite.is_pointed != 0 ? 0.5 * (1.0 - sprite.place.y) - abs(sprite.place.x) : 1.0 - length(sprite.place);
    float light = sprite.light.x + dot(sprite.light.yz, sprite.place);
#if TREE_STYLE == TREES_DETAILED
    uvec2 leaf = uvec2(mat2(0.8, 0.6, -0.6, 0.8) * sprite.place * LEAVES + 16.0);
    vec4 random = random4(hash(sprite.item, leaf.x << 8 | leaf.y), 5u) * sprite.raggedness;
    inside -= 0.2 * abs(random.x);
    light += 0.3 * random.y;
#endif
    vec2 cover = cover_of_fragment(object_of_tree(index), gl_FragCoord.xyz);
    if ((inside < 0.0 && !is_trunk) || !is_in_share(cover)) {
        discard;
    }
    uint tone = is_trunk ? TREE_OUTLINE : light > 0.45 ? 0 : light > -0.1 ? 1 : 2;
    nearest = crown_surface(sprite.marks, tone, cover.x, uint(clamp(50.0 + 65.0 * light, 1.0, 127.0)));
}
