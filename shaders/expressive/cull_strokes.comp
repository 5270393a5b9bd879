#version 450
// Drops the edges that are on the far side, too slight, out of view or hidden.
#include "expressive/cluster_items.glsl"
#include "expressive/strokes.glsl"

// Makes the test of `strokes.frag` at each pixel of a short edge, which costs less than drawing it.
bool is_hidden(Edge edge) {
    const float LONGEST_PX = 32.0;
    float length_px = max(distance(edge.a_px, edge.b_px), 1e-3);
    float inset = min(END_INSET_PX / length_px, 0.5);
    float steps = max(ceil(length_px - 2.0 * END_INSET_PX), 1.0);
    vec2 seen_nearness = seen_nearness_of(edge, length_px);
    bool is_covered = OCCLUDES != 0 && length_px <= LONGEST_PX;
    for (float at = 0.0; is_covered && at <= steps; at++) {
        is_covered = !is_seen(vec4(edge.a_px, edge.b_px), seen_nearness, mix(inset, 1.0 - inset, at / steps), length_px);
    }
    return is_covered;
}

void main() {
    uint index;
    if (!find_item(index)) {
        return;
    }
    Edge edge = edge_at(index);
    vec2 low_px = min(edge.a_px, edge.b_px) - stray_px();
    vec2 high_px = max(edge.a_px, edge.b_px) + stray_px();
    if (presence(edge) > 0.0 && all(lessThan(low_px, view.size_px)) && all(greaterThan(high_px, vec2(0.0))) && !is_hidden(edge)) {
        ENQUEUE_DRAW(drawn, index, 6u);
    }
}
