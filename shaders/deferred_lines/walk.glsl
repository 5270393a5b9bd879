// Visits the quadtree nodes that hold whatever can colour a pixel.
//
// While the pixel's reach is within the index's margin, those are the nodes on the way down to its
// own leaf, as in Algorithm 1. A wider reach also takes in the neighbours that it overlaps.
#include "deferred_lines/search.glsl"
#include "roads/reach.glsl"

struct Walk {
    // The search area: a segment, widened by `radius_m`.
    vec2 middle_m;
    vec2 half_span_m;
    float radius_m;
    ivec2 first_cell;
    ivec2 last_cell;
    ivec2 cell;
    // The node, which is at -1 between cells, and its place among those of its depth.
    int depth;
    ivec2 place;
    // For each depth above it, four bits for the children still to visit.
    uint waiting;
    // The references still to test.
    uvec2 range;
    bool is_done;
};

uint first_children[MOST_DEPTH + 1];

Walk start_walk(Ground ground) {
    vec2 radii_m = float(SEARCHES_PEN) * (search.reach.x + search.reach.y * ground.m_per_px);
    // An ellipse lies within the stadium of its two radii.
    float radius_m = max(radii_m.y, search.margin_m);
    vec2 half_span_m = ground.major_axis * max(radii_m.x - radius_m, 0.0);
    radius_m -= search.margin_m;
    vec2 half_m = abs(half_span_m) + radius_m;
    ivec2 first = max(cell_at(ground.point_m - half_m), 0);
    ivec2 last = min(cell_at(ground.point_m + half_m), search.size - 1);
    bool is_done = ground.visibility <= 0.0 || any(greaterThan(first, last));
    return Walk(ground.point_m, half_span_m, radius_m, first, last, first - ivec2(1, 0), -1, ivec2(0), 0, uvec2(0), is_done);
}

// A bit for each child that the search area meets.
uint children_met(Walk walk) {
    float quarter_m = search.cell_m * exp2(float(-2 - walk.depth));
    vec2 offset_m = walk.middle_m - cell_corner_m(walk.cell) - quarter_m * vec2(4 * walk.place + 1);
    uint met = 0;
    [[unroll]] for (int child = 0; child < 4; child++) {
        vec2 middle_m = offset_m - 2.0 * quarter_m * vec2(child % 2, child / 2);
        met |= uint(meets_box(middle_m, walk.half_span_m, vec2(quarter_m + walk.radius_m))) << child;
    }
    return met;
}

void visit_next(inout Walk walk) {
    uint index;
    if (walk.waiting == 0) {
        walk.cell = walk.cell.x < walk.last_cell.x ? walk.cell + ivec2(1, 0) : ivec2(walk.first_cell.x, walk.cell.y + 1);
        walk.is_done = walk.cell.y > walk.last_cell.y;
        walk.depth = 0;
        walk.place = ivec2(0);
        index = root_of(min(walk.cell, walk.last_cell));
    } else {
        int bit = findMSB(walk.waiting);
        walk.waiting ^= 1u << bit;
        walk.place = 2 * (walk.place >> walk.depth - bit / 4) + ivec2(bit % 2, bit / 2 % 2);
        walk.depth = bit / 4 + 1;
        index = first_children[bit / 4] + uint(bit % 4);
    }
    uvec3 quad = quad_at(index) * uint(!walk.is_done);
    first_children[walk.depth] = quad.x;
    walk.waiting |= quad.x != 0 ? children_met(walk) << 4 * walk.depth : 0;
    walk.range = quad.yz;
}
