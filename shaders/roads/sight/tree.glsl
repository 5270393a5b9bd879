// What ground the image shows where: a quadtree over the screen's tiles, whose nodes hold a box
// round the ground under their pixels. It tells which tiles a road on the terrain can touch, with
// no need of heights, and roads behind a ridge fall through it.
//
// The nodes of each depth follow those above, in Morton order, two texels each: the least and
// greatest coordinates along and across an axis; then that axis, and the most ground that a pixel
// covers along and across it.
#ifndef SIGHT_TREE_GLSL
#define SIGHT_TREE_GLSL
#include "ground.glsl"

layout(std140) uniform Sight {
    // The depth of the tiles, and one on the way there with at most 1,024 nodes.
    uint depth;
    uint coarse_depth;
    // A tile's side is 2 to this power, in pixels.
    uint shift;
} sight;

struct Node {
    uint depth;
    uint code;
};

const Node ROOT = Node(0, 0);

uint texel_of(Node node) {
    return 2 * ((0x55555555u & (1u << 2 * node.depth) - 1) + node.code);
}

uvec2 place_of(uint code) {
    uvec2 bits = uvec2(code, code >> 1) & 0x55555555u;
    bits = (bits | bits >> 1) & 0x33333333u;
    bits = (bits | bits >> 2) & 0x0f0f0f0fu;
    bits = (bits | bits >> 4) & 0x00ff00ffu;
    return (bits | bits >> 8) & 0xffffu;
}

uint side_px(uint depth) {
    return 1u << sight.shift + sight.depth - depth;
}

vec2 in_axes(vec2 axis, vec2 point) {
    return vec2(dot(point, axis), dot(point, perpendicular(axis)));
}

#endif
