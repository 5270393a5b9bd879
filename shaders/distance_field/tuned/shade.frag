#version 450
// Finds each layer's field from the tile's lists, then styles and composites it as the faithful
// variant does. The fields live in registers, and a layer with nothing in the tile costs nothing.
#include "distance_field/composite.glsl"
#include "distance_field/ends.glsl"
#include "distance_field/lod.glsl"
#include "distance_field/tuned/look_table.glsl"
#include "distance_field/tuned/tiles.glsl"

uniform usamplerBuffer tiles;
uniform usamplerBuffer heads;
uniform samplerBuffer geometry;
uniform usamplerBuffer links;

layout(location = 0) out vec4 color;

float cap_distance(uint cap, float across, float past) {
    float to_round = length(vec2(across, max(past, 0.0)));
    return cap == CAP_ROUND ? to_round : max(abs(across), cap == CAP_BUTT ? past + 1.0 : past);
}

// Until `main` divides it by the period, a field's phase is the length in metres.
float length_at(uvec4 link, vec4 nodes_m, float share) {
    return uintBitsToFloat(link.y) + share * distance(nodes_m.xy, nodes_m.zw);
}

Field nearest_round(Pen pen, uint entry) {
    float least_square = FIELD_REACH * FIELD_REACH;
    Field field = Field(0.0, vec2(0.0), 0.0);
    while (entry != 0) {
        vec4 nodes_m = texelFetch(geometry, int(entry));
        uvec4 link = texelFetch(links, int(entry));
        vec2 a = pen_from_ground(pen, nodes_m.xy);
        vec2 span = pen_from_ground(pen, nodes_m.zw) - a;
        float share = clamp(-dot(a, span) / max(dot(span, span), 1e-30), 0.0, 1.0);
        vec2 offset = a + share * span;
        float square = dot(offset, offset);
        if (square < least_square) {
            least_square = square;
            // On the centre line the offset has no direction of its own.
            field.direction = square > 1e-8 ? offset : perpendicular(span);
            field.phase = length_at(link, nodes_m, share);
        }
        entry = link.x;
    }
    field.distance = sqrt(least_square);
    return field;
}

Field nearest_shaped(Pen pen, uint entry, Field nearest) {
    while (entry != 0) {
        vec4 nodes_m = texelFetch(geometry, int(entry));
        uvec4 link = texelFetch(links, int(entry));
        Field field = segment_field(pen, nodes_m, link.zw);
        if (field.distance < nearest.distance) {
            nearest = Field(field.distance, field.direction, length_at(link, nodes_m, field.phase));
        }
        entry = link.x;
    }
    return nearest;
}

uint take_lowest(inout uvec2 bits) {
    uint lowest = bits.x != 0 ? findLSB(bits.x) : 32 + findLSB(bits.y);
    bits = bits.x != 0 ? uvec2(bits.x & bits.x - 1, bits.y) : uvec2(0, bits.y & bits.y - 1);
    return lowest;
}

void main() {
    uint tile = tile_index(uvec2(gl_FragCoord.xy) >> grid.shift);
    uvec2 left = texelFetch(tiles, int(tile)).xy;
    if (left == uvec2(0)) {
        discard;
    }
    Ground ground = ground_at(gl_FragCoord.xy);
    vec3 tremor = tremor_at(ground);
    float lod = level_of_detail(gl_FragCoord.xy, ground.point_m, ground.depth_m);
    Stack stack = EMPTY_STACK;
    while (left != uvec2(0)) {
        uint index = take_lowest(left);
        Layer layer = layers.at[index];
        Look look = look_at(layer.class_index, lod);
        Pen pen = pen_at(ground, look, tremor);
        uvec2 lists = texelFetch(heads, int(head_index(tile, index))).xy;
        Field field = nearest_shaped(pen, lists.y, nearest_round(pen, lists.x));
        field.phase = fract(field.phase / period_m(look));
        add_layer(stack, layer, ink_at(ground, look, pen, field, tremor));
    }
    color = flatten(stack) * ground.visibility;
}
