// Walks the nodes that a segment can touch, depth first and with no stack.
#ifndef SIGHT_WALK_GLSL
#define SIGHT_WALK_GLSL
#include "roads/reach.glsl"
#include "roads/sight/tree.glsl"

VEC4S(seen);

bool touches(Node node, vec4 nodes_m, vec2 reach) {
    vec4 box = FETCH(seen, texel_of(node));
    vec4 rest = FETCH(seen, texel_of(node) + 1);
    vec2 a = in_axes(rest.xy, nodes_m.xy);
    vec2 b = in_axes(rest.xy, nodes_m.zw);
    vec2 half_box = 0.5 * (box.zw - box.xy) + reach.x + reach.y * rest.zw;
    return meets_box(0.5 * (a + b - box.xy - box.zw), 0.5 * (b - a), half_box);
}

// Moves to the first child, or else past the node. False once all below `top_depth` has been seen.
bool step_on(inout Node node, bool descends, uint top_depth) {
    uint ascent = min(uint(findLSB(node.code + 1)) / 2, node.depth - top_depth);
    node.code = descends ? 4 * node.code : node.code + 1 >> 2 * ascent;
    node.depth = descends ? node.depth + 1 : node.depth - ascent;
    return node.depth > top_depth;
}

#endif
