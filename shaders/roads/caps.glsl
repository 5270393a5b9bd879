// The distance to a cap, worked out and not looked up in a texture.
#include "roads/ends.glsl"

float cap_distance(uint cap, float across, float past) {
    float to_round = length(vec2(across, max(past, 0.0)));
    return cap == CAP_ROUND ? to_round : max(abs(across), cap == CAP_BUTT ? past + 1.0 : past);
}
