// Enters a stroke in the lists of the tiles that it can touch.
#include "queue.glsl"
#include "roads/footprint.glsl"
#include "roads/tiled/look_table.glsl"
#include "roads/tiled/simplify.glsl"
#include "roads/tiled/tiles.glsl"

layout(local_size_x = GROUP_SIZE) in;

const int THREADS_PER_LARGE_STROKE = 16;

UINTS(selected);
layout(std430) writeonly buffer Entries { uvec2 at[]; } entries;
layout(std430) buffer Heads { uvec2 at[]; } heads;
// A count for each tile, and then SEEN_WORDS words of bits.
layout(std430) buffer Crowd { uint at[]; } crowd;

struct Stroke {
    // Its place among the selected.
    uint number;
    vec4 nodes_m;
    uint length_bits;
    uvec2 ends;
    uint layer;
    Footprint footprint;
};

Stroke find_stroke(uint number) {
    uint index = FETCH(selected, QUEUE_ITEMS + number).r;
    uvec4 first = FETCH(segments, index);
    uvec4 last = last_of_stroke(first, index);
    uint layer = layer_of(first, index);
    vec4 nodes_m = vec4(node_m(first.x), node_m(last.x + 1));
    uvec2 ends = uvec2(prepare_end(first.z & 0xffffu, nodes_m.xy, layer), prepare_end(last.z >> 16, nodes_m.zw, layer));
    Footprint footprint;
    find_footprint(nodes_m, layers.at[layer], footprint);
    return Stroke(number, nodes_m, first.y, ends, layer, footprint);
}

// The first and last tile, along one axis, with a pixel centre between two coordinates.
ivec2 tile_range(float low_px, float high_px, float size_px) {
    ivec2 pixels = ivec2(clamp(ceil(low_px - 0.5), 0.0, size_px), clamp(floor(high_px - 0.5), -1.0, size_px - 1.0));
    return pixels.x <= pixels.y ? pixels >> grid.shift : ivec2(0, -1);
}

ivec2 row_range(Footprint f) {
    return tile_range(min(f.a_px.y, f.b_px.y) - f.margin_px.y, max(f.a_px.y, f.b_px.y) + f.margin_px.y, view.size_px.y);
}

// The columns that the part of the footprint's line between two shares of its length can touch.
ivec2 column_range(Footprint f, vec2 shares) {
    vec2 x = mix(f.a_px.xx, f.b_px.xx, shares);
    return tile_range(min(x.x, x.y) - f.margin_px.x, max(x.x, x.y) + f.margin_px.x, view.size_px.x);
}

// Only a whole city in a few pixels crowds a tile. It then takes one more stroke for each of a
// fixed number of signatures, which strokes share if they agree to half a pixel.
bool is_surplus(Stroke stroke, uint tile) {
#if THINS
    if (atomicAdd(crowd.at[tile], 1u) < CROWDED) {
        return false;
    }
    counters.is_crowded = 1;
    uvec4 snapped = uvec4(ivec4(2.0 * vec4(stroke.footprint.a_px, stroke.footprint.b_px)));
    uint signature = hash(hash(stroke.layer, snapped.x << 16 ^ snapped.y), snapped.z << 16 ^ snapped.w);
    uint bit = (hash(0u, tile) + signature % SIGNATURES) % (32u * SEEN_WORDS);
    return (atomicOr(crowd.at[grid.size.x * grid.size.y + bit / 32], 1u << bit % 32) >> bit % 32 & 1u) != 0;
#else
    return false;
#endif
}

ivec2 columns_in_row(Footprint f, int row) {
    vec2 band_px = vec2(row << grid.shift, row + 1 << grid.shift) + vec2(0.5 - f.margin_px.y, f.margin_px.y - 0.5);
    float rise_px = f.b_px.y - f.a_px.y;
    return column_range(f, abs(rise_px) > 1e-3 ? clamp((band_px - f.a_px.y) / rise_px, 0.0, 1.0) : vec2(0.0, 1.0));
}

// The first of `count` new entries, or 0 if there is no room. The frame is then drawn again.
uint reserve(uint count) {
    const uint LARGEST_COUNT = 1u << 30;
    // Entry 0 is the end of a list.
    uint first = atomicAdd(counters.entries, count) + 1;
    if (first > LARGEST_COUNT) {
        atomicMin(counters.entries, LARGEST_COUNT);
    }
    return first + count <= grid.capacity ? first : 0;
}

void enter(Stroke stroke, ivec2 place, uint entry) {
    uint tile = tile_index(uvec2(place));
    if (!is_surplus(stroke, tile)) {
        uint list = stroke.ends == uvec2(0) ? 0 : 1;
        entries.at[entry] = uvec2(atomicExchange(heads.at[head_index(tile, stroke.layer)][list], entry), stroke.number);
    }
}
