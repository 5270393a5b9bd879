#version 450
#extension GL_EXT_control_flow_attributes : require
// One thread for each box. It finds by how small an angle the lines of sight from the routes to the
// eye miss it. That changes smoothly with the camera, so nothing pops and a still has no history.
#include "expressive/city.glsl"
#include "routes/pieces.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(std140) uniform Search {
    uint boxes;
    uint trees;
    uint first_tree;
    uint first_run;
    uint end_run;
    // The tangent of the angle from which a box begins to give way.
    float ease;
} search;

UVEC4S(boxes);
layout(std430) buffer Amounts { uint at[]; } amounts;

// Where a parallel view's eye is taken to be.
const float FAR_EYE_M = 1e5;

struct Box {
    vec3 center_m;
    vec3 half_m;
    vec2 axis;
    uint object;
};

Box box_at(uint index) {
    if (index >= search.boxes) {
        Tree tree = tree_at(index - search.boxes);
        return Box(crown_center_m(tree), vec3(vec2(0.8 * tree.radius_m), tree.crown_m), vec2(1.0, 0.0), search.first_tree + index - search.boxes);
    }
    uvec4 plan = FETCH(boxes, 2 * index), rise = FETCH(boxes, 2 * index + 1);
    vec2 span_m = vec2(uintBitsToFloat(rise.y) * city.height_scales.x, dot(unpackHalf2x16(rise.x), city.height_scales));
#if TERRAIN
    span_m += base_of(rise.z);
    span_m.x = rise.y == 0 ? exaggerated_m(FETCH(footings, rise.z).x) : span_m.x;
#endif
    vec3 half_m = vec3(unpackHalf2x16(plan.z), 0.5 * (span_m.y - span_m.x));
    return Box(vec3(ground_from_fixed(plan.xy), span_m.x + half_m.z), half_m, unpackHalf2x16(plan.w), rise.z);
}

vec3 to_eye_m(vec3 point_m) {
    return -sight_to(point_m) * (is_perspective() ? 1.0 : FAR_EYE_M);
}

vec3 in_frame_of(Box box, vec3 vector) {
    return vec3(dot(vector.xy, box.axis), dot(vector.xy, perpendicular(box.axis)), vector.z);
}

// The least slope of a cone, from a point towards the eye, that touches the box; 0 or less if the
// box is in the way. At a distance t the line is `outside + t * away` beyond each side's plane, so
// this is the least, over u = 1 / t, of the greatest of six lines `outside * u + away`.
float miss_of(Box box, vec3 point_m) {
    vec3 sight_m = to_eye_m(point_m);
    vec3 offset_m = in_frame_of(box, point_m - box.center_m), way = in_frame_of(box, normalize(sight_m));
    float outside[6], away[6];
    for (int side = 0; side < 6; side++) {
        float facing = float(2 * (side & 1) - 1);
        outside[side] = facing * offset_m[side / 2] - box.half_m[side / 2];
        away[side] = facing * way[side / 2];
    }
    float miss = -1.0, at_eye = 1.0 / length(sight_m);
    for (int rising = 0; rising < 6; rising++) {
        bool rises = outside[rising] > 0.0;
        miss = max(miss, rises ? outside[rising] * at_eye + away[rising] : -1.0);
        for (int falling = 0; falling < 6; falling++) {
            float crossing = (outside[rising] * away[falling] - outside[falling] * away[rising]) / max(outside[rising] - outside[falling], 1e-9);
            miss = max(miss, rises && outside[falling] <= 0.0 ? crossing : -1.0);
        }
    }
    return miss;
}

// Whether, seen from above, the box is near enough to the lines of sight from a circle.
bool may_hide(Box box, vec3 center_m, float radius_m) {
    vec3 sight_m = to_eye_m(center_m);
    vec2 offset_m = box.center_m.xy - center_m.xy;
    float share = clamp(dot(offset_m, sight_m.xy) / max(dot(sight_m.xy, sight_m.xy), 1e-6), 0.0, 1.0);
    float size_m = radius_m + length(box.half_m);
    float cone_m = 2.0 * search.ease * (distance(box.center_m, center_m) + size_m);
    return distance(offset_m, share * sight_m.xy) < radius_m + length(box.half_m.xy) + cone_m;
}

// The point of a piece that is most nearly behind the box's middle, so that no box is too slim.
vec3 point_behind(Box box, mat2x3 ends_m) {
    vec2 across = perpendicular(sight_to(box.center_m).xy);
    vec2 sides_m = vec2(dot(ends_m[0].xy - box.center_m.xy, across), dot(ends_m[1].xy - box.center_m.xy, across));
    float gap_m = sides_m.x - sides_m.y;
    return mix(ends_m[0], ends_m[1], abs(gap_m) > 1e-6 ? clamp(sides_m.x / gap_m, 0.0, 1.0) : 0.5);
}

// From 0 to 1 as a point leaves the image or goes behind a hill, where nothing need give way for it.
// The terrain's depths would not do, as they are known only within this tile.
float out_of_sight(vec3 point_m) {
    const float MARGIN_PX = 48.0;
    vec3 projected = project(point_m);
    vec2 px = projected.xy / max(projected.z, 1e-6) + view.origin_px;
    float outside = distance(px, clamp(px, vec2(0.0), view.image_size_px)) / (MARGIN_PX * view.samples);
#if TERRAIN
    const int STEPS = 12;
    // The slope by which a hill must rise above the line of sight.
    const vec2 HIDING = vec2(0.01, 0.04);
    vec3 sight_m = normalize(to_eye_m(point_m)) * abs(depth_of(point_m));
    [[unroll]] for (int taken = 1; taken <= STEPS; taken++) {
        vec3 offset_m = sight_m * float(taken * taken) / float(STEPS * STEPS + STEPS);
        float rise = (height_at(point_m.xy + offset_m.xy) - point_m.z - offset_m.z) / length(offset_m);
        outside = max(outside, (rise - HIDING.x) / (HIDING.y - HIDING.x));
    }
#endif
    return projected.z > 0.0 ? min(outside, 1.0) : 1.0;
}

// How far a box is to give way for one point.
float amount_for(Box box, vec3 point_m) {
    // The camera turns about its centre, which is a smaller angle as seen from further off.
    float miss = miss_of(box, point_m) * (is_perspective() ? max(length(sight_to(point_m)) / view.center_depth_m, 1.0) : 1.0);
    return (1.0 - smoothstep(0.0, search.ease, miss)) * (1.0 - smoothstep(0.0, 1.0, out_of_sight(point_m)));
}

void main() {
    if (thread_index() >= search.boxes + search.trees) {
        return;
    }
    Box box = box_at(thread_index());
    float amount = 0.0;
    for (uint run = search.first_run; run < search.end_run && amount < 1.0; run++) {
        uvec4 circle = FETCH(runs, run);
        uint count = may_hide(box, route_point_m(circle.xy), uintBitsToFloat(circle.z)) ? circle.w : 0;
        for (uint piece = 0; piece < count && amount < 1.0; piece++) {
            amount = max(amount, amount_for(box, point_behind(box, piece_ends_m(run * RUN_PIECES + piece))));
        }
    }
    if (amount > 0.0) {
        atomicMax(amounts.at[box.object], floatBitsToUint(amount));
    }
}
