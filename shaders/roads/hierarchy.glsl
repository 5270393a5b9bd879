// Which points of the Douglas-Peucker trees a frame includes (deferred lines, section 3.2).
// `network/mod.rs` describes the records.
#ifndef HIERARCHY_GLSL
#define HIERARCHY_GLSL
#include "roads/network.glsl"

const uint ALWAYS_INCLUDED = 1023;

layout(std140) uniform Threshold {
    // A pixel's size over that at the camera's centre is at least `least_scale` plus this times the
    // point, whatever the height there.
    vec2 scale_per_m;
    vec2 lens_center_m;
    // Where the lens's soft edge starts, and one over its width.
    vec2 lens_range;
    float least_scale;
    // Outside the lens, the threshold is a constant plus a multiple of the scale; inside, a multiple.
    float constant_m;
    float outside_m;
    float inside_m;
} threshold;

precise float error_from_code(uint code) {
    return exp2(float(code) / 32.0 - 12.0);
}

precise float radius_from_code(uint code) {
    return exp2(float(code) / 16.0 - 8.0);
}

// The least threshold within a circle. A child's circle lies within its parent's, so no point is
// included without its parent.
precise float threshold_within(vec2 center_m, float radius_m) {
    vec2 slope = threshold.scale_per_m;
    float scale = max(threshold.least_scale + dot(slope, center_m) - radius_m * length(slope), 0.0);
    float outside_m = threshold.constant_m + threshold.outside_m * scale;
#if LENS
    vec2 away_m = distance(center_m, threshold.lens_center_m) + vec2(-radius_m, radius_m);
    vec2 shares = smoothstep(0.0, 1.0, (away_m - threshold.lens_range.x) * threshold.lens_range.y);
    vec2 both_m = mix(vec2(threshold.inside_m * scale), vec2(outside_m), shares);
    return min(both_m.x, both_m.y);
#else
    return outside_m;
#endif
}

// Whether a record's point is part of its line. Precise, since a point is judged once as a
// generator and once as a splitter, and the two must agree.
bool is_included(uvec4 record) {
    uint code = record.w >> 13 & ALWAYS_INCLUDED;
    precise float excess_m = error_from_code(code) - threshold_within(node_m(record.x), radius_from_code(record.w >> 23));
    return code == ALWAYS_INCLUDED || excess_m > 0.0;
}

// A visible segment, made ready to be measured. It stands for `count` of the network's segments.
struct Stroke {
    vec4 nodes_m;
    // The lengths along the road at both nodes.
    vec2 lengths_m;
    uvec2 ends;
    uint layer;
};

Stroke stroke_of(uint index, uint count) {
    uvec4 first = FETCH(segments, index);
    uvec4 last = FETCH(segments, index + count - 1);
    uint layer = layer_of(first, index);
    vec4 nodes_m = vec4(node_m(first.x), node_m(last.x + 1));
    vec2 lengths_m = uintBitsToFloat(uvec2(first.y, last.y)) + vec2(0.0, distance(node_m(last.x), nodes_m.zw));
    uvec2 ends = uvec2(prepare_end(first.z & 0xffffu, nodes_m.xy, layer), prepare_end(last.z >> 16, nodes_m.zw, layer));
    return Stroke(nodes_m, lengths_m, ends, layer);
}

#endif
