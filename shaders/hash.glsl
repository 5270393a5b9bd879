#ifndef HASH_GLSL
#define HASH_GLSL

// Folds `value` into `state`, spreading every bit over the result.
uint hash(uint state, uint value) {
    uint bits = (state ^ value) * 0x9e3779b1u;
    bits = (bits ^ (bits >> 15)) * 0x85ebca6bu;
    return bits ^ (bits >> 13);
}

// Four numbers from -1 to 1 that belong to a thing.
vec4 random4(uint thing, uint purpose) {
    return unpackSnorm4x8(hash(hash(purpose, thing), 0u));
}

#endif
