// The ground cover at a point, from a grid of quadtrees over its outlines.
//
// A word has a kind in bits 0 to 3, and from bit 5 the step to the next record, or 0 if that kind is
// the answer. A record is a node, with a word for each quarter, or else the first edge of a leaf.
//
// An edge runs north from xy to zw, which are places in its cell above 8 bits of tags. The last edge
// of a polygon is tagged with its kind (x), with 1 (y), and with 1 if it ends the leaf too (z).
// Polygons come from the top down, and the kind in a leaf's word lies under them all.
#include "arrays.glsl"

const uint BARE = AREA_KINDS;
const uint KIND_MASK = 0xfu;
const uint IS_NODE = 0x10u;
const uint STEP_SHIFT = 5;
const uint TAG_BITS = 8;
// The deepest tree and the longest leaf.
const int MOST_READS = 1024;

UINTS(cover_cells);
UVEC4S(cover_records);

layout(std140) uniform Cover {
    // Each kind's colour over `ground`, and how much of the height tints shows through it (w).
    vec4 tints[AREA_KINDS];
    vec4 ground;
    // The camera's centre in the grid's fixed point, and what that leaves over.
    ivec2 center;
    vec2 center_rest;
    ivec2 last_place;
    float units_per_m;
    uint cell_bits;
    uint cells_a_row;
    // A bit for each kind that is level, whatever the heights say.
    uint level_kinds;
} cover;

bool passes_west_of(vec4 edge, vec2 point) {
    vec2 along = edge.zw - edge.xy;
    vec2 offset = point - edge.xy;
    return all(greaterThan(vec3(point.y, edge.w, offset.x * along.y), vec3(edge.y, point.y, offset.y * along.x)));
}

// In the grid's fixed point.
uvec2 cover_place(vec2 point_m) {
    // Added as integers, so that no precision is lost far from the map's origin.
    vec2 reach = vec2(cover.last_place);
    ivec2 offset = ivec2(floor(clamp(point_m * cover.units_per_m + cover.center_rest, -reach, reach)));
    return uvec2(clamp(cover.center + offset, ivec2(0), cover.last_place));
}

uint chosen(uvec4 values, bvec4 is_chosen) {
    uvec4 kept = mix(uvec4(0), values, is_chosen);
    return kept.x | kept.y | kept.z | kept.w;
}

// The kinds at four places. One loop serves them all, and both nodes and edges, so that a thread
// spends no rounds on a place that its cell has already answered.
uvec4 cover_kinds_at(uvec4 xs, uvec4 ys) {
    uint cell_side = 1u << cover.cell_bits;
    uvec4 cells = (ys >> cover.cell_bits) * cover.cells_a_row + (xs >> cover.cell_bits);
    uvec4 words = uvec4(FETCH(cover_cells, cells.x).x, FETCH(cover_cells, cells.y).x, FETCH(cover_cells, cells.z).x, FETCH(cover_cells, cells.w).x);
    uint side = cell_side, at = 0;
    bool is_inside = false;
    for (int read = 0; read < 4 * MOST_READS && words >> STEP_SHIFT != uvec4(0); read++) {
        uvec4 turns = mix(uvec4(0, 1, 2, 3), uvec4(4), equal(words >> STEP_SHIFT, uvec4(0)));
        bvec4 has_turn = equal(uvec4(0, 1, 2, 3), uvec4(min(min(turns.x, turns.y), min(turns.z, turns.w))));
        uint word = chosen(words, has_turn);
        uvec2 place = uvec2(chosen(xs, has_turn), chosen(ys, has_turn));
        at += word >> STEP_SHIFT;
        uvec4 record = FETCH(cover_records, at);
        bool is_node = (word & IS_NODE) != 0;

        side >>= 1;
        uvec2 pair = mix(record.xy, record.zw, bvec2((place.y & side) != 0));
        uint quarter = mix(pair.x, pair.y, (place.x & side) != 0);

        // Between whole places, it is never level with a corner.
        vec2 point = vec2(place & cell_side - 1u) + 0.5;
        is_inside = is_inside != passes_west_of(vec4(ivec4(record >> TAG_BITS)), point);
        uint onward = word & KIND_MASK | (~record.z & 1u) << STEP_SHIFT;
        uint after_edge = mix(onward, record.x & KIND_MASK, (record.y & uint(is_inside)) != 0);
        word = mix(after_edge, quarter, is_node);
        words = mix(words, uvec4(word), has_turn);

        bool is_answered = word >> STEP_SHIFT == 0;
        is_inside = all(bvec3(is_inside, !is_node, !is_answered));
        at = mix(at, 0u, is_answered);
        side = mix(side, cell_side, is_answered);
    }
    return words & KIND_MASK;
}

vec4 covered(vec4 height_tint, uint kind) {
    vec4 tint = cover.tints[min(kind, BARE - 1)];
    vec3 color = max(tint.rgb + tint.w * (height_tint.rgb - cover.ground.rgb), 0.0);
    return mix(vec4(color, 1.0), height_tint, bvec4(kind == BARE));
}

bool is_level(uint kind) {
    return (cover.level_kinds >> kind & 1u) != 0;
}
