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

    Walk walk = walk_below(Node(sight.coarse_depth, piece & 1023u), sight.depth, nodes_m, reach_of(layers.at[member.layer]));
    for (uint code = next_touched(walk); code != NO_NODE; code = next_touched(walk)) {
        uint entry = reserve(1);
        if (entry != 0) {
            enter(member, place_of(code), entry);
        }
    }
}
