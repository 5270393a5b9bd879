#version 450
// The deferred pass: styles each layer's fields and composites them bottom-up (section 5.3).
#include "roads/composite.glsl"
#include "roads/lod.glsl"
#include "distance_field/stops.glsl"
#include "distance_field/targets.glsl"

uniform sampler2DArray widths;
uniform sampler2DArray lengths;
uniform sampler2DArray depths;

layout(location = 0) out vec4 color;

// A bit for each layer that has a road at this pixel. Most pixels have one or none.
uint find_layers(ivec2 pixel) {
    uint found = 0;
    for (uint index = 0; index < batch.layer_count; index++) {
        found |= uint(decode_distance(texelFetch(widths, ivec3(pixel, index), 0).r) < FIELD_REACH) << index;
    }
    return found;
}

void main() {
    Ground ground = ground_at(gl_FragCoord.xy);
    vec3 tremor = tremor_at(ground);
    Stack stack = EMPTY_STACK;
    for (uint left = find_layers(ivec2(gl_FragCoord.xy)); left != 0; left &= left - 1) {
        ivec3 texel = ivec3(gl_FragCoord.xy, findLSB(left));
        Layer layer = layers.at[batch.first_layer + texel.z];
        Field field = decode_field(texelFetch(widths, texel, 0).r, texelFetch(lengths, texel, 0).r);
        float depth_m = decode_depth(texelFetch(depths, texel, 0).r);
        Look look = look_at(layer.class_index, level_of_detail(gl_FragCoord.xy, ground.point_m, depth_m));
        add_layer(stack, layer, ink_at(ground, look, pen_at(ground, look, tremor), field, tremor));
    }
    color = flatten(stack) * ground.visibility;
}
