#version 450
// Binning on a terrain, second step. One thread for each stroke in each coarse node, which walks on
// down to the tiles.
#include "queue.glsl"
#include "roads/sight/walk.glsl"
#include "roads/tiled/lists.glsl"

layout(local_size_x = GROUP_SIZE) in;

UVEC4S(strokes);
UINTS(stroke_layers);
UINTS(pieces);

void main() {
    if (thread_index() >= min(FETCH(pieces, QUEUE_LENGTH).r, grid.capacities.y)) {
        return;
    }
    uint piece = FETCH(pieces, QUEUE_ITEMS + thread_index()).r;
    uint number = piece >> 10;
    vec4 nodes_m = uintBitsToFloat(FETCH(strokes, 2 * number));
    bool is_shaped = FETCH(strokes, 2 * number + 1).zw != uvec2(0);
    float m_per_px = exp2(floor(log2(max(m_per_px_at(depth_of(vec3(nodes_m.xy, 0.0))), 1e-6))));
    Member member = Member(number, FETCH(stroke_layers, number).r, is_shaped, nodes_m / m_per_px);

    vec2 reach = reach_of(layers.at[member.layer]);
    uvec2 depths = uvec2(sight.coarse_depth, sight.depth);
    Node node = Node(depths.x + 1, 4 * (piece & 1023u));
    for (bool goes_on = true; goes_on;) {
        bool is_hit, is_tile;
        Node found;
        do {
            is_hit = touches(node, nodes_m, reach);
            is_tile = node.depth == depths.y;
            found = node;
            goes_on = step_on(node, is_hit && !is_tile, depths.x);
        } while (goes_on && !(is_hit && is_tile));
        uint entry = is_hit && is_tile ? reserve(1) : 0;
        if (entry != 0) {
            enter(member, place_of(found), entry);
        }
    }
}
