// Styles sampled ahead at many levels of detail, so that the number of stops costs nothing.
#include "distance_field/look.glsl"

const uint LOD_STEPS = 512;
const uint TEXELS_PER_LOOK = 6;

uniform samplerBuffer look_table;

Look look_at(uint class_index, float lod) {
    int first = int((class_index * (LOD_STEPS + 1) + uint(lod * LOD_STEPS + 0.5)) * TEXELS_PER_LOOK);
    vec4 shape = texelFetch(look_table, first + 2);
    vec4 pattern = texelFetch(look_table, first + 4);
    vec4 period = texelFetch(look_table, first + 5);
    return Look(
        texelFetch(look_table, first), texelFetch(look_table, first + 1),
        shape.x, shape.y, shape.z, shape.w,
        texelFetch(look_table, first + 3),
        pattern.x, pattern.y, pattern.z, pattern.w,
        period.x, period.y, period.z, period.w);
}
