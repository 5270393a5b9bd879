// Simplifies and culls a segment, and enters it in the lists of the tiles that it can touch.
#include "queue.glsl"
#include "distance_field/network.glsl"
#include "distance_field/footprint.glsl"
#include "distance_field/tuned/look_table.glsl"
#include "distance_field/tuned/tiles.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(std430) buffer Tiles { uvec4 at[]; } tiles;
layout(std430) buffer Heads { uvec2 at[]; } heads;
layout(std430) writeonly buffer Geometry { vec4 at[]; } geometry;
layout(std430) writeonly buffer Links { uvec4 at[]; } links;
layout(std430) buffer Seen { uint at[]; } seen;
layout(std430) buffer Counters {
    // Asked for, whether or not they found room.
    uint entries;
    uint thinned;
} counters;

// A segment as it is drawn: a run of the network's segments, with the nodes between them left out.
struct Stroke {
    vec4 nodes_m;
    uint length_bits;
    uvec2 ends;
    uint layer;
    Footprint footprint;
};

// Whether the segment's first node is needed at the tolerance.
bool is_kept(uvec4 segment) {
#if SIMPLIFIES
    uint code = segment.w >> 8 & 0xffu;
    float error_m = exp2(float(code) / 8.0 - 12.0);
    return code == 0xffu || error_m > roads.tolerance_m * (TILTED != 0 ? project(node_m(segment.x)).z : 1.0);
#else
    return true;
#endif
}

// False if nothing starts at this segment, or if it is out of view.
bool find_stroke(uint index, out Stroke stroke) {
    uvec4 first = texelFetch(segments, int(index));
    stroke.layer = layer_of(first, index);
    if (stroke.layer == NO_LAYER || !is_kept(first)) {
        return false;
    }
    uvec4 last = first;
#if SIMPLIFIES
    // A road's first node is always kept, as are enough others to keep this walk short.
    while (++index < roads.segment_count) {
        uvec4 next = texelFetch(segments, int(index));
        if (is_kept(next)) {
            break;
        }
        last = next;
    }
#endif
    stroke.nodes_m = vec4(node_m(first.x), node_m(last.x + 1));
    stroke.length_bits = first.y;
    stroke.ends = uvec2(
        prepare_end(first.z & 0xffffu, stroke.nodes_m.xy, stroke.layer),
        prepare_end(last.z >> 16, stroke.nodes_m.zw, stroke.layer));
    return find_footprint(stroke.nodes_m, layers.at[stroke.layer], stroke.footprint);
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

// Every loop must be bounded, so a tile's lists must be. Past a count that only a whole city in a
// few pixels reaches, a tile takes one stroke for each of a fixed number of signatures, which
// strokes share if they agree to half a pixel.
bool is_surplus(Stroke stroke, uint tile) {
    const uint CROWDED = 16384;
    const uint SIGNATURES = 32768;
    if (atomicAdd(tiles.at[tile].z, 1u) < CROWDED) {
        return false;
    }
    uvec4 snapped = uvec4(ivec4(2.0 * vec4(stroke.footprint.a_px, stroke.footprint.b_px)));
    uint signature = hash(hash(stroke.layer, snapped.x << 16 ^ snapped.y), snapped.z << 16 ^ snapped.w);
    uint bit = (hash(0u, tile) + signature % SIGNATURES) % (32u * SEEN_WORDS);
    return (atomicOr(seen.at[bit / 32], 1u << bit % 32) >> bit % 32 & 1u) != 0;
}

void enter_in_row(Stroke stroke, int row) {
    Footprint f = stroke.footprint;
    vec2 band_px = vec2(row << grid.shift, row + 1 << grid.shift) + vec2(0.5 - f.margin_px.y, f.margin_px.y - 0.5);
    float rise_px = f.b_px.y - f.a_px.y;
    ivec2 columns = column_range(f, abs(rise_px) > 1e-3 ? clamp((band_px - f.a_px.y) / rise_px, 0.0, 1.0) : vec2(0.0, 1.0));

    // Entry 0 is the end of a list.
    uint count = uint(columns.y - columns.x + 1);
    uint entry = atomicAdd(counters.entries, count) + 1;
    if (entry + count > grid.capacity) {
        // The frame will be drawn again with more room. The count must not wrap meanwhile.
        atomicMin(counters.entries, 1u << 30);
        return;
    }
    uint list = stroke.ends == uvec2(0) ? 0 : 1;
    for (int column = columns.x; column <= columns.y; column++, entry++) {
        uint tile = tile_index(uvec2(column, row));
        if (is_surplus(stroke, tile)) {
            counters.thinned = 1;
            continue;
        }
        uint next = atomicExchange(heads.at[head_index(tile, stroke.layer)][list], entry);
        geometry.at[entry] = stroke.nodes_m;
        links.at[entry] = uvec4(next, stroke.length_bits, stroke.ends);
        if (next == 0) {
            atomicOr(tiles.at[tile][stroke.layer / 32], 1u << stroke.layer % 32);
            if (list == 1) {
                tiles.at[tile].w = 1;
            }
        }
    }
}
