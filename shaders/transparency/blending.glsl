// How fragments become a colour, in every method.
//
// Fragments of one depth have no order. They make one layer, which lets through what all of them
// let through and has the mean of their colours.
#ifndef BLENDING_GLSL
#define BLENDING_GLSL

// What lets less than this through hides all behind it, to within a third of an 8-bit step.
const float OPAQUE_CLEARNESS = 1e-4;

// Never 0, since a fragment has some alpha. The root spends the bits much as sRGB does.
uint pack_color(vec4 color) {
    return packUnorm4x8(vec4(sqrt(color.rgb / color.a), color.a));
}

vec4 unpack_color(uint word) {
    vec4 stored = unpackUnorm4x8(word);
    return vec4(stored.rgb * stored.rgb, 1.0) * stored.a;
}

// Densities add up where clearnesses would multiply.
float density_of(float alpha) {
    return -log2(max(1.0 - alpha, 0.1 * OPAQUE_CLEARNESS));
}

vec4 layer_of(vec4 sum, float clearness) {
    return sum * ((1.0 - clearness) / max(sum.a, 1e-9));
}

vec4 over(vec4 front, vec4 back) {
    return front + back * (1.0 - front.a);
}

// Takes fragments from front to back.
struct Blender {
    // The finished layers.
    vec4 front;
    // The layer that more fragments may join.
    vec4 sum;
    float clearness;
    uint key;
};

const Blender NOTHING_BLENDED = Blender(vec4(0.0), vec4(0.0), 1.0, 0u);

vec4 blended(Blender blender) {
    return over(blender.front, layer_of(blender.sum, blender.clearness));
}

// `key` is the bits of the fragment's nearness.
void blend(inout Blender blender, uint key, vec4 color) {
    bool is_new = key != blender.key;
    blender.front = mix(blender.front, blended(blender), bvec4(is_new));
    blender.sum = mix(blender.sum, vec4(0.0), bvec4(is_new)) + color;
    blender.clearness = mix(blender.clearness, 1.0, is_new) * (1.0 - color.a);
    blender.key = key;
}

#endif
