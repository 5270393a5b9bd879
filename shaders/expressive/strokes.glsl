// An edge as a stroke (section 5).
#ifndef STROKES_GLSL
#define STROKES_GLSL
#include "expressive/city.glsl"

// Lengths are in the target's pixels.
layout(std140) uniform Pen {
    vec4 color;
    float width_px;
    float overshoot_px;
    // The tangent of the largest turn.
    float tilt;
    float most_tilt_px;
    float uncertainty;
    float three_parts_px;
    float least_px;
    float far_m;
} pen;

const uint OUTLINE = 0;
const uint CORNER = 1;
const uint EAVE = 2;
const uint RIDGE = 3;
const uint FACET = 4;

// What an edge counts the height of its part in.
const float PART_UNIT_M = 0.25;
// How much nearer than it is an edge is taken to be, against the depth buffer.
const float EDGE_SLACK_PX = 3.0;
// At its very ends an edge meets others, whose faces would be taken for its own.
const float END_INSET_PX = 1.5;

uniform sampler2D depths;

struct Edge {
    vec2 a_px;
    vec2 b_px;
    vec2 nearness;
    // How far along the edge the two ends are, once it is cut at the near plane.
    vec2 along_m;
    float depth_m;
    // 0 for an edge that is not drawn, and around 1 for one that is.
    float importance;
    // How long on screen the line is that the edge is part of.
    float extent_px;
    // Whether it is a whole line, and not a piece of a curve.
    bool is_whole;
    // That of its style in a transition.
    float weight;
};

vec3 unpack_normal(vec2 folded) {
    vec3 normal = vec3(folded, 1.0 - abs(folded.x) - abs(folded.y));
    normal.xy -= max(-normal.z, 0.0) * (2.0 * step(0.0, normal.xy) - 1.0);
    return scaled_normal(normal);
}

// 1, or less where one of an edge's walls is so foreshortened that a house front is a pixel or two.
float room_along_street(mat2x3 normals, vec3 sight, float m_per_px) {
    const float FRONT_M = 12.0;
    vec2 facing = mix(abs(sight * normals), vec2(1.0), greaterThan(abs(vec2(normals[0].z, normals[1].z)), vec2(0.1)));
    // The sine of the angle between the line of sight and the way that the wall runs.
    float sine = length(vec2(min(facing.x, facing.y), sight.z));
    float room = mix(0.1, 1.0, smoothstep(0.0, 3.0, FRONT_M * sine / m_per_px));
    return mix(room, 1.0, smoothstep(0.1, 0.3, sine));
}

Edge edge_at(uint index) {
    uvec4 stored = FETCH(edges, index);
    uint object = owner_of(stored.x);
    mat2x3 built_m = mat2x3(built_vertex_m(stored.x), built_vertex_m(stored.y));
    vec3 a_m = transformed(drawn_from_built(object), built_m[0], 1.0), b_m = transformed(drawn_from_built(object), built_m[1], 1.0);
    uint edge_class = stored.w & 0xffu;
    vec4 folded = unpackSnorm4x8(stored.z);
    vec3 sight = normalize(transformed(built_from_drawn(object), sight_to(a_m), 0.0));
    mat2x3 normals = mat2x3(unpack_normal(folded.xy), unpack_normal(folded.zw));
    vec2 facing = -(sight * normals);
    bool is_silhouette = (facing.x > 0.0) != (facing.y > 0.0);
    // Normals are stored coarsely, so a face that is nearly edge-on is given the benefit.
    const float EDGE_ON = -0.02;

    vec2 depths_m = vec2(depth_of(a_m), depth_of(b_m));
    float near_m = is_perspective() ? 2.0 * view.depth_scale_m : -1e30;
    float cut = (near_m - depths_m.x) / (depths_m.y - depths_m.x);
    vec2 kept = vec2(depths_m.x < near_m ? cut : 0.0, depths_m.y < near_m ? cut : 1.0);
    bool shows = max(depths_m.x, depths_m.y) > near_m && max(facing.x, facing.y) > EDGE_ON;
    depths_m = max(depths_m, near_m);
    vec3 a = project(mix(a_m, b_m, kept.x)), b = project(mix(a_m, b_m, kept.y));

    Edge edge;
    edge.a_px = a.xy / a.z;
    edge.b_px = b.xy / b.z;
    edge.nearness = vec2(nearness_from_depth(depths_m.x), nearness_from_depth(depths_m.y));
    edge.along_m = kept * distance(a_m, b_m);
    edge.depth_m = 0.5 * (depths_m.x + depths_m.y);
    float inner = edge_class == EAVE ? 0.85 : edge_class == CORNER ? 0.75 : edge_class == RIDGE ? 0.6 : 0.0;
    edge.importance = !shows ? 0.0 : edge_class == OUTLINE ? 0.85 : is_silhouette ? 1.1 : inner;
    float curve_m = unpackHalf2x16(stored.w).y;
    edge.is_whole = curve_m <= 0.0;
    // The corners of ribs and recesses a pixel apart would run together into a black band.
    float m_per_px = m_per_px_at(edge.depth_m) * view.samples;
    float wall_px = -curve_m / m_per_px;
    edge.importance *= curve_m < 0.0 ? mix(0.3, 1.0, smoothstep(0.5, 4.0, wall_px)) : 1.0;
    // So would a whole district whose houses are a few pixels across.
    edge.importance *= mix(1.0, 0.3, smoothstep(1.5, 6.0, m_per_px));
    // And the houses along a street that runs straight away from the eye.
    edge.importance *= room_along_street(normals, normalize(sight_to(0.5 * (a_m + b_m))), m_per_px);
    // And the top and bottom of a step.
    float part_px = float(stored.w >> 8 & 0xffu) * PART_UNIT_M * max(city.height_scales.x, city.height_scales.y) / m_per_px;
    edge.importance *= edge_class == OUTLINE ? smoothstep(0.7, 2.0, part_px) : edge_class == EAVE ? mix(0.5, 1.0, smoothstep(0.3, 1.5, part_px)) : 1.0;
#if LOWERS
    // All that was above a footprint's outline comes down on it: its eaves are enough.
    edge.importance *= mix(1.0, edge_class == EAVE ? 0.55 : 0.0, flatness_of(object));
#endif
#if TRANSITION
    edge.weight = own_weight(weights_on_object(object, built_m * vec2(0.5)));
#else
    edge.weight = 1.0;
#endif
    edge.extent_px = max(distance(edge.a_px, edge.b_px), curve_m / m_per_px_at(edge.depth_m));
    return edge;
}

// From 1 to 0 as an edge becomes too short or too far to be worth a stroke.
float presence(Edge edge) {
    float by_length = smoothstep(0.5 * pen.least_px, 1.5 * pen.least_px + 1e-3, edge.extent_px * edge.importance);
    return edge.importance > 0.0 && edge.weight > 1.0 / 512.0 ? edge.weight * by_length * (1.0 - smoothstep(0.5, 1.0, edge.depth_m / pen.far_m)) : 0.0;
}

// The nearness of an edge's ends, with its slack.
vec2 seen_nearness_of(Edge edge, float length_px) {
    float change_per_px = abs(edge.nearness.y - edge.nearness.x) / max(length_px, 1.0);
    return vec2(nearer_by(edge.nearness.x, EDGE_SLACK_PX), nearer_by(edge.nearness.y, EDGE_SLACK_PX)) + change_per_px;
}

float nearness_at(vec2 px) {
    return texelFetch(depths, clamp(ivec2(px), ivec2(0), textureSize(depths, 0) - 1), 0).r;
}

// A stroke is wider than its edge and strays from it, so an exact depth test would sink it into
// its own walls. The depth test is a lenient one, and here the edge itself is tested, against the
// farther of its two sides.
bool is_seen(vec4 edge_px, vec2 seen_nearness, float share, float length_px) {
    const float SIDE_PX = 0.8;
    vec2 on_edge = mix(edge_px.xy, edge_px.zw, share);
    vec2 side = perpendicular(edge_px.zw - edge_px.xy) * (SIDE_PX / length_px);
    return mix(seen_nearness.x, seen_nearness.y, share) >= min(nearness_at(on_edge + side), nearness_at(on_edge - side));
}

// How far from its edge a stroke can stray.
float stray_px() {
    return 2.0 * (abs(pen.overshoot_px) + pen.width_px) + pen.most_tilt_px + 1.0;
}

#endif
