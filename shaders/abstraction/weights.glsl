// The weight of each style on a surface. They sum to 1.
#ifndef WEIGHTS_GLSL
#define WEIGHTS_GLSL
#include "expressive/surface.glsl"
#include "abstraction/staging.glsl"
#include "abstraction/table.glsl"

// Two for each object: a quarter of the blend values that are the same all over it; then its row for
// those that are not, its interest and its group's.
UVEC4S(blends);

mat2x4 weights_on_object(uint object, vec3 built_m) {
    return normalised(4.0 * unpack_entry(FETCH(blends, 2 * object)) + entry_at(FETCH(blends, 2 * object + 1).x, interest_at(built_m)));
}

// `role` is 0 for the styles that draw cards, 1 for those with sprites, and 2 for all.
uint row_of_tree(uint surface, uint role) {
    return values_of(TYPE_DECIDUOUS + uint(is_conifer(surface)), role, BY_FRAGMENT);
}

mat2x4 weights_on_tree(uint surface, uint role) {
    return normalised(entry_at(row_of_tree(surface, role), interest_of_crown(surface)));
}

#ifdef STYLE_INDEX
float own_weight(mat2x4 weights) {
    return weights[STYLE_INDEX / 4][STYLE_INDEX % 4];
}

// What a premultiplied paint is scaled by, so that laying each style over those before it gives their
// weighted mean. The first is as opaque as it was, so nothing shows through a wall.
float layering(mat2x4 weights, float alpha) {
    float later = 0.0, so_far = 0.0;
    for (int style = 0; style < 8; style++) {
        later += style > STYLE_INDEX ? weights[style / 4][style % 4] : 0.0;
        so_far += style > STYLE_INDEX ? 0.0 : weights[style / 4][style % 4];
    }
    return own_weight(weights) / max(so_far + later * (1.0 - alpha), 1e-9);
}

// In an A-buffer, each style is this much nearer than the one before.
const float STYLE_PX = 0.007 * STYLE_INDEX;
#endif

#endif
