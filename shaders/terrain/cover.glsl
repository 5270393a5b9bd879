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

uint cover_kind_at(vec2 point_m) {
    // Added as integers, so that no precision is lost far from the map's origin.
    vec2 reach = vec2(cover.last_place);
    ivec2 offset = ivec2(floor(clamp(point_m * cover.units_per_m + cover.center_rest, -reach, reach)));
    uvec2 place = uvec2(clamp(cover.center + offset, ivec2(0), cover.last_place));
    uvec2 cell = place >> cover.cell_bits;
    uint side = 1u << cover.cell_bits;
    // Between whole places, it is never level with a corner.
    vec2 point = vec2(place & side - 1u) + 0.5;

    uint word = FETCH(cover_cells, cell.y * cover.cells_a_row + cell.x).x;
    uint at = 0;
    bool is_inside = false;
    // One loop serves nodes and edges, so that neighbouring pixels do not wait for each other twice.
    for (int read = 0; read < MOST_READS && word >> STEP_SHIFT != 0; read++) {
        at += word >> STEP_SHIFT;
        uvec4 record = FETCH(cover_records, at);
        bool is_node = (word & IS_NODE) != 0;

        side >>= 1;
        uvec2 pair = (place.y & side) != 0 ? record.zw : record.xy;
        uint quarter = (place.x & side) != 0 ? pair.y : pair.x;

        is_inside = is_inside != passes_west_of(vec4(ivec4(record >> TAG_BITS)), point);
        is_inside = is_inside && !is_node;
        uint onward = word & KIND_MASK | (~record.z & 1u) << STEP_SHIFT;
        uint after_edge = (record.y & uint(is_inside)) != 0 ? record.x & KIND_MASK : onward;
        word = is_node ? quarter : after_edge;
    }
    return word & KIND_MASK;
}

vec4 covered(vec4 height_tint, uint kind) {
    vec4 tint = cover.tints[min(kind, BARE - 1)];
    vec3 color = max(tint.rgb + tint.w * (height_tint.rgb - cover.ground.rgb), 0.0);
    return kind == BARE ? height_tint : vec4(color, 1.0);
}

bool is_level(uint kind) {
    return (cover.level_kinds >> kind & 1u) != 0;
}
