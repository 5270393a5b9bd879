#version 450
// Drops the edges that are on the far side, too slight or out of view.
#include "expressive/cluster_items.glsl"
#include "expressive/strokes.glsl"

void main() {
    uint index;
    if (!find_item(index)) {
        return;
    }
    Edge edge = edge_at(index);
    vec2 low_px = min(edge.a_px, edge.b_px) - stray_px();
    vec2 high_px = max(edge.a_px, edge.b_px) + stray_px();
    if (presence(edge) > 0.0 && all(lessThan(low_px, view.size_px)) && all(greaterThan(high_px, vec2(0.0)))) {
        ENQUEUE_DRAW(drawn, index, 6u);
    }
}
