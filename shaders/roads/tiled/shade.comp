#version 450
#extension GL_EXT_control_flow_attributes : require
// Finds each layer's field from a tile's lists, then styles and composites it as the faithful
// variant does. The fields live in registers, and a layer with nothing in the tile costs nothing.
//
// A thread shades a run of RUN_PX pixels in one row, which share every fetch.
#include "queue.glsl"
#include "srgb.glsl"
#include "roads/composite.glsl"
#include "roads/ends.glsl"
#include "roads/lod.glsl"
#include "roads/tiled/look_table.glsl"
#include "roads/tiled/tiles.glsl"

layout(local_size_x = GROUP_SIZE) in;

UINTS(blocks);
UVEC2S(tiles);
UVEC2S(heads);
UVEC2S(entries);
UVEC4S(strokes);
layout(rgba8) uniform image2D color;

#define FOR_EACH_PIXEL(i) [[unroll]] for (int i = 0; i < RUN_PX; i++)

Pen pens[RUN_PX];
// Until `shade_layer` divides it by the period, a field's phase is the length in metres.
Field fields[RUN_PX];

Ground grounds[RUN_PX];
vec3 tremors[RUN_PX];
float lods[RUN_PX];
Stack stacks[RUN_PX];
uint strokes_read = 0;

float cap_distance(uint cap, float across, float past) {
    float to_round = length(vec2(across, max(past, 0.0)));
    return cap == CAP_ROUND ? to_round : max(abs(across), cap == CAP_BUTT ? past + 1.0 : past);
}

// Reads an entry's stroke, and moves on to the next entry.
void next_stroke(inout uint entry, out vec4 nodes_m, out uvec4 details) {
    uvec2 found = FETCH(entries, entry).xy;
    nodes_m = uintBitsToFloat(FETCH(strokes, 2 * found.y));
    details = FETCH(strokes, 2 * found.y + 1);
    entry = ++strokes_read > CROWDED + THINS * SIGNATURES ? 0 : found.x;
}

float length_at(uvec4 details, vec4 nodes_m, float share) {
    return uintBitsToFloat(details.x) + share * distance(nodes_m.xy, nodes_m.zw);
}

void measure_round(uint entry) {
    // Distances are squared until the end.
    FOR_EACH_PIXEL(i) fields[i] = Field(FIELD_REACH * FIELD_REACH, vec2(0.0), 0.0);
    while (entry != 0) {
        vec4 nodes_m;
        uvec4 details;
        next_stroke(entry, nodes_m, details);
        FOR_EACH_PIXEL(i) {
            vec2 a = pen_from_ground(pens[i], nodes_m.xy - pens[i].center_m);
            vec2 span = pen_from_ground(pens[i], nodes_m.zw - nodes_m.xy);
            float share = clamp(dot(a, span * (-1.0 / max(dot(span, span), 1e-30))), 0.0, 1.0);
            vec2 offset = a + share * span;
            float square = dot(offset, offset);
            bool is_nearer = square < fields[i].distance;
            // On the centre line the offset has no direction of its own.
            fields[i].direction = is_nearer ? offset + 1e-4 * sign(perpendicular(span)) : fields[i].direction;
            fields[i].phase = is_nearer ? length_at(details, nodes_m, share) : fields[i].phase;
            fields[i].distance = min(square, fields[i].distance);
        }
    }
    FOR_EACH_PIXEL(i) fields[i].distance = sqrt(fields[i].distance);
}

void measure_shaped(uint entry) {
    while (entry != 0) {
        vec4 nodes_m;
        uvec4 details;
        next_stroke(entry, nodes_m, details);
        // Left for the driver to unroll or not: forced, it takes SwiftShader minutes to compile.
        for (int i = 0; i < RUN_PX; i++) {
            Field field = segment_field(pens[i], nodes_m, details.yz);
            if (field.distance < fields[i].distance) {
                fields[i] = Field(field.distance, field.direction, length_at(details, nodes_m, field.phase));
            }
        }
    }
}

void shade_layer(uint tile, uint index) {
    Layer layer = layers.at[index];
    Look looks[RUN_PX];
    FOR_EACH_PIXEL(i) {
        // Only a lens or a region changes the level of detail along a row.
        looks[i] = i == 0 || BY_LENS != 0 || BY_REGION != 0 ? look_at(layer.class_index, lods[i]) : looks[0];
        pens[i] = pen_at(grounds[i], looks[i], tremors[i]);
    }
    uvec2 lists = FETCH(heads, head_index(tile, index)).xy;
    measure_round(lists.x);
#if SHAPED
    measure_shaped(lists.y);
#endif
    FOR_EACH_PIXEL(i) {
        fields[i].phase = fract(fields[i].phase * (1.0 / period_m(looks[0])));
        add_layer(stacks[i], layer, ink_at(grounds[i], looks[i], pens[i], fields[i], tremors[i]));
    }
}

uint take_lowest(inout uvec2 bits) {
    uint lowest = uint(findLSB(bits.x != 0 ? bits.x : bits.y)) + (bits.x != 0 ? 0 : 32);
    bits = bits.x != 0 ? uvec2(bits.x & bits.x - 1, bits.y) : uvec2(0, bits.y & bits.y - 1);
    return lowest;
}

void main() {
    const uint RUNS_PER_ROW = BLOCK_PX / RUN_PX;
    uint item = thread_index() / (RUNS_PER_ROW * BLOCK_PX);
    if (item >= FETCH(blocks, QUEUE_LENGTH).r) {
        return;
    }
    uint corner = FETCH(blocks, QUEUE_ITEMS + item).r;
    uint run = thread_index() % (RUNS_PER_ROW * BLOCK_PX);
    uvec2 first = uvec2(corner & 0xffffu, corner >> 16) + uvec2(run % RUNS_PER_ROW * RUN_PX, run / RUNS_PER_ROW);

    // The camera never rolls, so a row has one depth, and its pixels' ellipses differ very little.
    Ground middle = ground_at(vec2(first) + vec2(0.5 * RUN_PX, 0.5));
    FOR_EACH_PIXEL(i) {
        vec2 px = vec2(first) + vec2(i + 0.5, 0.5);
        grounds[i] = middle;
        grounds[i].point_m = ground_at(px).point_m;
        tremors[i] = tremor_at(grounds[i]);
        lods[i] = level_of_detail(px, grounds[i].point_m, middle.depth_m);
        stacks[i] = EMPTY_STACK;
    }
    uint tile = tile_index(first >> grid.shift);
    for (uvec2 left = FETCH(tiles, tile).xy; left != uvec2(0);) {
        shade_layer(tile, take_lowest(left));
    }
    if (strokes_read > CROWDED) {
        counters.is_crowded = 1;
    }
    FOR_EACH_PIXEL(i) {
        ivec2 pixel = ivec2(first) + ivec2(i, 0);
        vec4 paint = flatten(stacks[i]) * middle.visibility;
        if (paint.a > 0.0 && all(lessThan(pixel, ivec2(view.size_px)))) {
            vec4 under = linear_from_srgb(imageLoad(color, pixel));
            imageStore(color, pixel, srgb_from_linear(paint + under * (1.0 - paint.a)));
        }
    }
}
