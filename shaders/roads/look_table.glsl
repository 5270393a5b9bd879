// Styles sampled ahead at many levels of detail, so that the number of stops costs nothing.
#include "arrays.glsl"
#include "roads/look.glsl"

const uint LOD_STEPS = 512;
const uint TEXELS_PER_LOOK = 6;

VEC4S(look_table);

Look look_at(uint class_index, float lod) {
    int first = int((class_index * (LOD_STEPS + 1) + uint(lod * LOD_STEPS + 0.5)) * TEXELS_PER_LOOK);
    vec4 shape = FETCH(look_table, first + 2);
    vec4 pattern = FETCH(look_table, first + 4);
    vec4 period = FETCH(look_table, first + 5);
    return Look(
        FETCH(look_table, first), FETCH(look_table, first + 1),
        shape.x, shape.y, shape.z, shape.w,
        FETCH(look_table, first + 3),
        pattern.x, pattern.y, pattern.z, pattern.w,
        period.x, period.y, period.z, period.w);
}
