// Walks the nodes that a segment can touch, depth first and with no stack.
#ifndef SIGHT_WALK_GLSL
#define SIGHT_WALK_GLSL
#include "roads/reach.glsl"
#include "roads/sight/tree.glsl"

VEC4S(seen);

const uint NO_NODE = ~0u;

bool touches(Node node, vec4 nodes_m, vec2 reach) {
    vec4 box = FETCH(seen, texel_of(node));
    vec4 rest = FETCH(seen, texel_of(node) + 1);
    vec2 a = in_axes(rest.xy, nodes_m.xy);
    vec2 b = in_axes(rest.xy, nodes_m.zw);
    vec2 half_box = 0.5 * (box.zw - box.xy) + reach.x + reach.y * rest.zw;
    return meets_box(0.5 * (a + b - box.xy - box.zw), 0.5 * (b - a), half_box);
}

struct Walk {
    vec4 nodes_m;
    vec2 reach;
    // It looks below a node of the first depth, for those of the second.
    uint top_depth;
    uint last_depth;
    Node next;
};

// Below a node, which is not itself tested.
Walk walk_below(Node top, uint last_depth, vec4 nodes_m, vec2 reach) {
    return Walk(nodes_m, reach, top.depth, last_depth, Node(top.depth + 1, 4 * top.code));
}

// The code of the next node of the last depth that the segment touches.
uint next_touched(inout Walk walk) {
    uint found = NO_NODE;
    while (found == NO_NODE && walk.next.depth > walk.top_depth) {
        Node node = walk.next;
        bool is_hit = touches(node, walk.nodes_m, walk.reach);
        bool descends = is_hit && node.depth < walk.last_depth;
        found = is_hit && !descends ? node.code : NO_NODE;
        uint ascent = min(uint(findLSB(node.code + 1)) / 2, node.depth - walk.top_depth);
        walk.next.code = descends ? 4 * node.code : node.code + 1 >> 2 * ascent;
        walk.next.depth = descends ? node.depth + 1 : node.depth - ascent;
    }
    return found;
}

#endif
