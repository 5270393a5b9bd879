#version 450
// An edge-aligned billboard (Figure 5). Turning a quad about its edge to face the eye is the same
// as widening the edge's image at right angles, which is how it is done here. All that is random
// follows from the edge's index, so a stroke stays put as the camera moves.
#include "expressive/strokes.glsl"

UINTS(drawn);

layout(location = 0) out Stroke {
    // Pixels along the stroke from its start, and across it from its middle.
    vec2 place_px;
    // The edge itself.
    flat vec4 edge_px;
    flat vec2 nearness;
    flat vec2 along_m;
    // Its length, its width, the length of its start and end parts, and its overshoot at the start.
    flat vec4 sizes_px;
    // Where its texture starts, and the logarithm of the metres in a repeat of that.
    flat vec2 repeat;
    flat vec4 color;
    // The nearness of its ends, with the slack that the edge is given against the depth buffer.
    flat vec2 seen_nearness;
    flat uint object;
} stroke;

// In stroke widths.
const float END_PART = 6.0;
const float MIDDLE_PART = 40.0;
// A face whose depth changes by more than this many pixels in one can hide its own strokes' sides.
const float STEEPEST_FACE = 4.0;

void main() {
    uint index = FETCH(drawn, QUEUE_ITEMS + gl_VertexIndex / 6).r;
    Edge edge = edge_at(index);
    vec4 turn = random4(index, 2u);
    vec4 doubt = pen.uncertainty * random4(index, 3u);
    float length_px = max(distance(edge.a_px, edge.b_px), 1e-3);
    vec2 along = (edge.b_px - edge.a_px) / length_px;

    // Three parts, then the middle alone, then nothing. Short strokes are finer, too.
    float flourish = smoothstep(pen.three_parts_px, 1.5 * pen.three_parts_px + 1e-3, length_px)
                   * (1.0 - smoothstep(0.35, 0.5, edge.depth_m / pen.far_m)) * float(edge.is_whole);
    float fineness = mix(0.6, 1.0, smoothstep(0.0, 2.0 * pen.three_parts_px + 1e-3, edge.extent_px));
    float width_px = pen.width_px * edge.importance * fineness * (1.0 + 0.3 * doubt.z * float(edge.is_whole));
    vec2 overshoot_px = max(flourish * pen.overshoot_px * (1.0 + doubt.xy), -0.25 * length_px) + 0.4 * width_px;
    float tilt_px = turn.x * min(0.5 * pen.tilt * length_px, pen.most_tilt_px) * float(edge.is_whole);
    vec2 aside_px = vec2(tilt_px, -tilt_px) + 0.6 * pen.width_px * pen.uncertainty * flourish * turn.yz;

    vec2 start_px = edge.a_px - along * overshoot_px.x + perpendicular(along) * aside_px.x;
    vec2 end_px = edge.b_px + along * overshoot_px.y + perpendicular(along) * aside_px.y;
    float whole_px = distance(start_px, end_px);
    vec2 corner = quad_corner(gl_VertexIndex);
    float across_px = (2.0 * corner.y - 1.0) * max(THIN != 0 ? 0.0 : width_px, 0.5 * width_px + 0.5);
    gl_Position = clip_from_px(mix(start_px, end_px, corner.x) + perpendicular(along) * across_px);
    float stray_px = abs(across_px) + abs(mix(aside_px.x, aside_px.y, corner.x)) + max(max(overshoot_px.x, overshoot_px.y), 0.0) + 1.0;
    gl_Position.z = clamp(nearer_by(mix(edge.nearness.x, edge.nearness.y, corner.x), STEEPEST_FACE * stray_px), 0.0, 1.0);

    stroke.place_px = vec2(corner.x * whole_px, across_px);
    stroke.edge_px = vec4(edge.a_px, edge.b_px);
    stroke.nearness = edge.nearness;
    stroke.along_m = edge.along_m;
    stroke.sizes_px = vec4(whole_px, width_px, flourish * min(END_PART * width_px, whole_px / 3.0), overshoot_px.x);
    float opacity = presence(edge) * clearness(edge.depth_m) * (1.0 - 0.35 * abs(doubt.w));
    stroke.object = owner_of(FETCH(edges, index).x);
    stroke.color = pen.color * opacity * (REGION != 0 ? 1.0 : cover_with(stroke.object, 1.0).y);
    stroke.seen_nearness = seen_nearness_of(edge, length_px);
    stroke.repeat = vec2(turn.w, log2(MIDDLE_PART * max(width_px, 1.0) * m_per_px_at(edge.depth_m)));
}
