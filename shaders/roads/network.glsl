// The node and segment buffers (section 4.1). `network/mod.rs` describes their bits.
#ifndef NETWORK_GLSL
#define NETWORK_GLSL
#include "roads/ends.glsl"
#include "roads/lod.glsl"
#include "terrain/heights.glsl"

IVEC2S(nodes);
UVEC4S(segments);
// Two bits for each road.
UINTS(selection);

// For each category of the network, the layer that it is drawn in.
layout(std140) uniform Categories {
    uvec4 at[MOST_LAYERS / 4];
} categories;

const uint HIDDEN = 1;
const uint HIGHLIGHTED = 2;

// What a stored end meets. Between these, 1 + the class of a road that it ends on.
const uint MEETS_NOTHING_SPECIAL = 0;
const uint MEETS_OTHER_LEVEL = 10;
const uint MEETS_NO_ROAD = 11;

vec2 node_m(uint index) {
    return ground_from_fixed(uvec2(FETCH(nodes, index).xy));
}

uint layer_of(uvec4 segment, uint index) {
    uint category = segment.w % MOST_LAYERS;
    uint layer = categories.at[category / 4][category % 4];
#if SELECTS
    // Each road has one more node than it has segments.
    uint road = segment.x - index;
    uint state = FETCH(selection, road / 16).r >> 2 * (road % 16) & 3u;
    layer = state == HIDDEN ? NO_LAYER : state == HIGHLIGHTED ? roads.route_layer : layer;
#endif
    return layer;
}

// Makes a stored end ready for this frame, as a round cap if nothing else would show.
uint prepare_end(uint stored, vec2 at_m, uint layer) {
    uint meets = stored & 0xfu;
    uint direction = stored >> 4 & 0xffu;
    uint offset_code = stored >> 12 & 0xfu;
    float offset_m = offset_code == 0 ? 0.0 : exp2(0.65 * float(offset_code) - 2.65);

    vec3 point_m = vec3(at_m, height_at(at_m));
    vec3 projected = project(point_m);
    vec2 px = projected.xy / max(projected.z, 1e-6);
    Ground ground = TERRAIN != 0 ? ground_round(point_m) : level_ground_at(px);
    float lod = level_of_detail(px, at_m, ground.depth_m);
    vec2 normal = unpack_direction(direction);
    Pen own = pen_at(ground, look_at(layers.at[layer].class_index, lod), vec3(0.0));
    float reach_m = length(pen_normal(own, normal));

    uint shape = CAP_ROUND;
    if (meets == MEETS_NO_ROAD) {
        shape = offset_code == 0 ? CAP : CAP == CAP_BUTT && offset_m < reach_m ? END_TRIMMED : CAP_ROUND;
    } else if (meets == MEETS_OTHER_LEVEL) {
        shape = LEVELS != 0 && offset_m < FIELD_REACH * reach_m ? END_CUT : CAP_ROUND;
    } else if (meets != MEETS_NOTHING_SPECIAL && TRIMS != 0) {
        Pen crossed = pen_at(ground, look_at(meets - 1, lod), vec3(0.0));
        offset_m += length(pen_normal(crossed, normal));
        shape = offset_m < 0.99 * reach_m && crossed.faintness.y > 0.0 ? END_TRIMMED : CAP_ROUND;
    }
    // A route is one unbroken line, whatever its roads meet.
    return shape == CAP_ROUND || layer == roads.route_layer ? 0 : pack_end(shape, direction, offset_m);
}

#endif
