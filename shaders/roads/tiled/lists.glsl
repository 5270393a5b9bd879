// Enters strokes in the lists of tiles.
#include "hash.glsl"
#include "roads/tiled/tiles.glsl"

layout(std430) writeonly buffer Entries { uvec2 at[]; } entries;
layout(std430) buffer Heads { uvec2 at[]; } heads;
// A count for each tile, and then SEEN_WORDS words of bits.
layout(std430) buffer Crowd { uint at[]; } crowd;

// A stroke as the lists know it.
struct Member {
    // Its place among the selected.
    uint number;
    uint layer;
    bool is_shaped;
    // Its nodes, in units of about a pixel.
    vec4 nodes_px;
};

// Only a whole city in a few pixels crowds a tile. It then takes one more stroke for each of a
// fixed number of signatures, which strokes share if they agree to half a pixel.
bool is_surplus(Member member, uint tile) {
#if THINS
    if (atomicAdd(crowd.at[tile], 1u) < CROWDED) {
        return false;
    }
    counters.is_crowded = 1;
    uvec4 snapped = uvec4(ivec4(2.0 * member.nodes_px));
    uint signature = hash(hash(member.layer, snapped.x << 16 ^ snapped.y), snapped.z << 16 ^ snapped.w);
    uint bit = (hash(0u, tile) + signature % SIGNATURES) % (32u * SEEN_WORDS);
    return (atomicOr(crowd.at[grid.size.x * grid.size.y + bit / 32], 1u << bit % 32) >> bit % 32 & 1u) != 0;
#else
    return false;
#endif
}

// The first of `count` new entries, or 0 if there is no room. The frame is then drawn again.
uint reserve(uint count) {
    const uint LARGEST_COUNT = 1u << 30;
    // Entry 0 is the end of a list.
    uint first = atomicAdd(counters.wanted.z, count) + 1;
    if (first > LARGEST_COUNT) {
        atomicMin(counters.wanted.z, LARGEST_COUNT);
    }
    return first + count <= grid.capacities.z ? first : 0;
}

void enter(Member member, uvec2 place, uint entry) {
    uint tile = tile_index(place);
    if (!is_surplus(member, tile)) {
        entries.at[entry] = uvec2(atomicExchange(heads.at[head_index(tile, member.layer)][uint(member.is_shaped)], entry), member.number);
    }
}
