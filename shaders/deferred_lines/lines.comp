#version 450
#extension GL_EXT_control_flow_attributes : require
// Algorithm 1: each pixel searches the quadtrees for visible segments, and keeps the nearest of the
// highest classes. The paper keeps one class, which leaves bare ground along a road's edge where
// another runs beneath it.
#include "srgb.glsl"
#include "deferred_lines/walk.glsl"
#include "roads/caps.glsl"
#include "roads/composite.glsl"
#include "roads/hierarchy.glsl"
#include "roads/look_table.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(rgba8) uniform image2D color;
layout(r32ui) writeonly uniform uimage2D tested;
layout(std430) writeonly buffer Faults { uint at[]; } faults;

const int KEPT_LAYERS = 4;
// Every loop must be bounded. A pixel that needs more steps than this is reported.
const uint MOST_STEPS = 30000;
// References are taken this many at a time, a bit for each.
const uint HANDFUL = 32;

// An attributed segment (section 3.2), by the indices of records.
struct Attributed {
    uint first_node;
    uint first;
    uint count;
    uint generator;
    // The same as `first` if there is none.
    uint splitter;
    uint layer;
};

Attributed attributed_at(uint reference) {
    uint slot = FETCH(references, reference).r;
    uvec2 stored = FETCH(attributed, slot).xy;
    uint count = stored.y & 0xffu;
    uint first = slot / 2 - (stored.y >> 8 & 0xffu);
    uint layer = layer_of(uvec4(stored.x, 0, 0, stored.y >> 24), first);
    return Attributed(stored.x, first, count, first + count * (stored.y >> 16 & 1u), slot / 2, layer);
}

bool is_near(Attributed segment, Ground ground) {
    vec2 reach = reach_of(layers.at[segment.layer % MOST_LAYERS]);
    Pen pen = Pen(ground.point_m, ground.major_axis, reach.x + reach.y * ground.m_per_px, vec2(0.0), vec2(0.0));
    vec2 a = pen_from_ground(pen, node_m(segment.first_node) - pen.center_m);
    vec2 span = pen_from_ground(pen, node_m(segment.first_node + segment.count) - pen.center_m) - a;
    vec2 offset = a + span * clamp(-dot(a, span) / max(dot(span, span), 1e-30), 0.0, 1.0);
    // Under perspective a circle on the screen is a little off its pixel's point.
    const float SLACK = TILTED != 0 ? 1.5 : 1.0;
    return segment.layer != NO_LAYER && dot(offset, offset) < SLACK;
}

bool is_visible(Attributed segment) {
    bool is_split = segment.splitter != segment.first && is_included(FETCH(segments, segment.splitter));
    return is_included(FETCH(segments, segment.generator)) && !is_split;
}

// From the highest down; -1 for none.
int kept_layers[KEPT_LAYERS];
Field kept_fields[KEPT_LAYERS];

// A higher layer goes before a lower one, and within a layer the nearer line wins (Figure 7).
void keep(int layer, Field field) {
    [[unroll]] for (int at = 0; at < KEPT_LAYERS; at++) {
        int other_layer = kept_layers[at];
        Field other = kept_fields[at];
        bool wins = layer > other_layer || layer == other_layer && field.distance < other.distance;
        if (wins) {
            kept_layers[at] = layer;
            kept_fields[at] = field;
            field = other;
        }
        layer = layer == other_layer ? -1 : min(layer, other_layer);
    }
}

void measure(Attributed segment, Ground ground, float lod, vec3 tremor) {
    Stroke stroke = stroke_of(segment.first, segment.count);
    Look look = look_at(layers.at[stroke.layer % MOST_LAYERS].class_index, lod);
    Pen pen = pen_at(ground, look, tremor);
    Field field = segment_field(pen, stroke.nodes_m, stroke.ends);
    field.phase = fract(mix(stroke.lengths_m.x, stroke.lengths_m.y, field.phase) / period_m(look));
    bool covers = field.distance < 1.0 + FILTER_PX / min(pen.radius_px.x, pen.radius_px.y);
    keep(covers ? int(stroke.layer) : -1, field);
}

vec4 composite(Ground ground, float lod, vec3 tremor) {
    Stack stack = EMPTY_STACK;
    [[unroll]] for (int at = KEPT_LAYERS - 1; at >= 0; at--) {
        if (kept_layers[at] >= 0) {
            Layer layer = layers.at[kept_layers[at]];
            Look look = look_at(layer.class_index, lod);
            add_layer(stack, layer, ink_at(ground, look, pen_at(ground, look, tremor), kept_fields[at], tremor));
        }
    }
    return flatten(stack) * ground.visibility;
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, ivec2(view.size_px)))) {
        return;
    }
    Ground ground = ground_at(vec2(pixel) + 0.5);
    float lod = level_of_detail(vec2(pixel) + 0.5, ground.point_m, ground.depth_m);
    vec3 tremor = tremor_at(ground);
    [[unroll]] for (int at = 0; at < KEPT_LAYERS; at++) {
        kept_layers[at] = -1;
        kept_fields[at] = Field(FIELD_REACH, vec2(1.0, 0.0), 0.0);
    }

    uint steps = 0, tests = 0;
    Walk walk = start_walk(ground);
    while (!walk.is_done && steps + tests < MOST_STEPS) {
        for (; walk.range.x == walk.range.y && !walk.is_done && steps < MOST_STEPS; steps++) {
            visit_next(walk);
        }
        // Cheap tests come first, each in a loop of its own, so that neighbouring threads keep in step.
        uint first = walk.range.x;
        uint count = min(walk.range.y - first, HANDFUL);
        uint near = 0, visible = 0;
        for (uint at = 0; at < count; at++) {
            near |= uint(is_near(attributed_at(first + at), ground)) << at;
        }
        for (; near != 0; near &= near - 1) {
            visible |= uint(is_visible(attributed_at(first + findLSB(near)))) << findLSB(near);
        }
        for (; visible != 0; visible &= visible - 1) {
            measure(attributed_at(first + findLSB(visible)), ground, lod, tremor);
        }
        walk.range.x += count;
        tests += count;
    }
    if (!walk.is_done) {
        faults.at[0] = 1;
    }
#if COUNTS
    imageStore(tested, pixel, uvec4(tests));
#endif
    vec4 paint = composite(ground, lod, tremor);
    if (paint.a > 0.0) {
        vec4 under = linear_from_srgb(imageLoad(color, pixel));
        imageStore(color, pixel, srgb_from_linear(paint + under * (1.0 - paint.a)));
    }
}
