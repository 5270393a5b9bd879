// Whether a thing may have the style that is being drawn.
#include "abstraction/weights.glsl"

// The least and greatest interest at which anything has it.
layout(std140) uniform Validity {
    vec2 range;
} validity;

// A bit for each style, which the faithful variant finds on the CPU.
UINTS(valid_styles);

bool is_valid(vec2 interests) {
    return all(lessThanEqual(vec2(interests.x, validity.range.x), vec2(validity.range.y, interests.y)));
}

// For a part of the object that lies in a sphere.
bool is_valid(uint object, vec3 center_m, float radius_m) {
#ifdef TRAVERSED
    return (FETCH(valid_styles, object).r >> STYLE_INDEX & 1u) != 0;
#else
    vec2 foci = uintBitsToFloat(FETCH(blends, 2 * object + 1).yz), within = interest_within(center_m, radius_m);
    return is_valid(vec2(min(within.x, min(foci.x, foci.y)), max(within.y, max(foci.x, foci.y))));
#endif
}
