#version 450
// The counts of an indirect draw, with an instance for each slot.
#include "arrays.glsl"

UINTS(single);
layout(std430) buffer Counts { uint at[]; } counts;

void main() {
    counts.at[0] = FETCH(single, 0).r;
    counts.at[1] = SLOTS;
    counts.at[2] = 0;
    counts.at[3] = 0;
}
