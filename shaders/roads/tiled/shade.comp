#version 450
#extension GL_EXT_control_flow_attributes : require
// Finds each layer's field from a tile's lists, then styles and composites it as the faithful
// variant does. The fields live in registers, and a layer with nothing in the tile costs nothing.
//
// A thread shades a run of RUN_PX pixels in one row, which share every fetch.
#include "queue.glsl"
#include "srgb.glsl"
#include "roads/caps.glsl"
#include "roads/composite.glsl"
#include "roads/lod.glsl"
#include "roads/look_table.glsl"
#include "roads/tiled/tiles.glsl"

layout(local_size_x = GROUP_SIZE) in;

UINTS(blocks);
UVEC2S(tiles);
UVEC2S(heads);
UVEC2S(entries);
UVEC4S(strokes);
layout(rgba8) uniform image2D color;
layout(r32ui) writeonly uniform uimage2D tested;

#define FOR_EACH_PIXEL(i) [[unroll]] for (int i = 0; i < RUN_PX; i++)

Pen pens[RUN_PX];
// Until `shade_layer` divides it by the period, a field's phase is the length in metres.
Field fields[RUN_PX];

Ground grounds[RUN_PX];
vec3 tremors[RUN_PX];
float lods[RUN_PX];
// The least and greatest of those on the ground, and where each lies between them.
vec2 lod_range;
float lod_shares[RUN_PX];
Stack stacks[RUN_PX];
uint strokes_read = 0;

// Reads an entry's stroke, and moves on to the next entry.
void next_stroke(inout uint entry, out vec4 nodes_m, out uvec4 details) {
    uvec2 found = FETCH(entries, entry).xy;
    nodes_m = uintBitsToFloat(FETCH(strokes, 2 * found.y));
    details = FETCH(strokes, 2 * found.y + 1);
    entry = ++strokes_read > CROWDED + THINS * SIGNATURES ? 0 : found.x;
}

float length_at(uvec4 details, float share) {
    vec2 lengths_m = uintBitsToFloat(details.xy);
    return lengths_m.x + share * (lengths_m.y - lengths_m.x);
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
            fields[i].phase = is_nearer ? length_at(details, share) : fields[i].phase;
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
            Field field = segment_field(pens[i], nodes_m, details.zw);
            if (field.distance < fields[i].distance) {
                fields[i] = Field(field.distance, field.direction, length_at(details, field.phase));
            }
        }
    }
}

void shade_layer(uint tile, uint index) {
    Layer layer = layers.at[index];
    Look looks[RUN_PX];
#if BY_LENS || BY_REGION
    FOR_EACH_PIXEL(i) looks[i] = look_at(layer.class_index, lods[i]);
#elif TERRAIN && SOURCES > 0
    // The level of detail changes fast only across a silhouette, so two looks serve the run.
    Look lowest = look_at(layer.class_index, lod_range.x);
    Look highest = look_at(layer.class_index, lod_range.y);
    FOR_EACH_PIXEL(i) looks[i] = mix_looks(lowest, highest, lod_shares[i]);
#else
    // On flat ground, only a lens or a region changes the level of detail along a row.
    FOR_EACH_PIXEL(i) looks[i] = i == 0 ? look_at(layer.class_index, lods[0]) : looks[0];
#endif
    FOR_EACH_PIXEL(i) {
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

void find_grounds(uvec2 first) {
    // The camera never rolls, so on flat ground a row has one depth, and its pixels' ellipses differ
    // very little.
    Ground middle = level_ground_at(vec2(first) + vec2(0.5 * RUN_PX, 0.5));
    lod_range = vec2(1.0, 0.0);
    FOR_EACH_PIXEL(i) {
        vec2 px = vec2(first) + vec2(i + 0.5, 0.5);
#if TERRAIN
        grounds[i] = ground_at(px);
#else
        grounds[i] = middle;
        grounds[i].point_m = ground_at(px).point_m;
#endif
        tremors[i] = tremor_at(grounds[i]);
        lods[i] = level_of_detail(px, grounds[i].point_m, grounds[i].depth_m);
        lod_range = mix(lod_range, vec2(min(lod_range.x, lods[i]), max(lod_range.y, lods[i])), bvec2(grounds[i].visibility > 0.0));
        stacks[i] = EMPTY_STACK;
    }
    FOR_EACH_PIXEL(i) lod_shares[i] = clamp((lods[i] - lod_range.x) / max(lod_range.y - lod_range.x, 1e-6), 0.0, 1.0);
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

    find_grounds(first);
    uint tile = tile_index(first >> grid.shift);
    for (uvec2 left = FETCH(tiles, tile).xy; left != uvec2(0);) {
        shade_layer(tile, take_lowest(left));
    }
    if (strokes_read > CROWDED) {
        counters.is_crowded = 1;
    }
    FOR_EACH_PIXEL(i) {
        ivec2 pixel = ivec2(first) + ivec2(i, 0);
        vec4 paint = flatten(stacks[i]) * grounds[i].visibility;
        bool is_inside = all(lessThan(pixel, ivec2(view.size_px)));
#if COUNTS
        if (is_inside) {
            imageStore(tested, pixel, uvec4(strokes_read));
        }
#endif
        if (paint.a > 0.0 && is_inside) {
            vec4 under = linear_from_srgb(imageLoad(color, pixel));
            imageStore(color, pixel, srgb_from_linear(paint + under * (1.0 - paint.a)));
        }
    }
}
