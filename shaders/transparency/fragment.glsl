// For a translucent draw's fragment shader, which calls `emit` once and has no output of its own.
#include "space.glsl"
#include "transparency/stages.glsl"
#include "transparency/blending.glsl"

#if EMIT == EMIT_INSERT_DEPTH || EMIT == EMIT_INSERT_COLOR || EMIT == EMIT_APPEND
// Or else hidden fragments would be stored too.
layout(early_fragment_tests) in;
#endif

#if EMIT == EMIT_ROUTE || EMIT == EMIT_PEEL
uniform sampler2D opaque_depths;

bool is_behind_opaque(ivec2 pixel) {
    return gl_FragCoord.z <= texelFetch(opaque_depths, pixel, 0).r;
}
#endif

#if EMIT == EMIT_INSERT_COLOR || EMIT == EMIT_SUM || EMIT == EMIT_WEIGH
layout(location = 0) out vec4 summed_color;
layout(location = 1) out float summed_density;

void add_to_sums(vec4 color, float weight) {
    summed_color = color * weight;
    summed_density = density_of(color.a);
}
#endif

#if EMIT == EMIT_ROUTE
layout(location = 0) out uvec2 routed_fragment;

// A fragment that is discarded does not count the stencil down, and so takes no slot.
void store(ivec2 pixel, vec4 color) {
    if (is_behind_opaque(pixel)) {
        discard;
    }
    routed_fragment = uvec2(pack_color(color), floatBitsToUint(gl_FragCoord.z));
}
#elif EMIT == EMIT_INSERT_DEPTH
#include "transparency/k_buffer.glsl"

void store(ivec2 pixel, vec4 color) {
    insert_nearness(pixel, gl_FragCoord.z);
}
#elif EMIT == EMIT_INSERT_COLOR
uniform usampler2DArray slot_depths;
layout(r32ui) coherent uniform uimage2DArray slot_colors;

// Fragments of one depth have a slot each, and take whichever is still free.
void store(ivec2 pixel, vec4 color) {
    uint key = floatBitsToUint(gl_FragCoord.z);
    int slot = 0;
    for (int other = 0; other < SLOTS; other++) {
        slot += int(texelFetch(slot_depths, ivec3(pixel, other), 0).r > key);
    }
    bool is_stored = false;
    for (; !is_stored && slot < SLOTS; slot++) {
        is_stored = imageAtomicCompSwap(slot_colors, ivec3(pixel, slot), 0u, pack_color(color)) == 0;
    }
    add_to_sums(is_stored ? vec4(0.0) : color, 1.0);
}
#elif EMIT == EMIT_APPEND
#include "transparency/append.glsl"

void store(ivec2 pixel, vec4 color) {
    append(pixel, gl_FragCoord.z, color);
}
#elif EMIT == EMIT_PEEL
uniform sampler2D peeled_depths;

void store(ivec2 pixel, vec4 color) {
    if (is_behind_opaque(pixel) || gl_FragCoord.z >= texelFetch(peeled_depths, pixel, 0).r) {
        discard;
    }
}
#elif EMIT == EMIT_SUM
void store(ivec2 pixel, vec4 color) {
    add_to_sums(color, 1.0);
}
#else
// A map's depths lie within a small factor of the centre's, so the weight must fall steeply there.
// Its range keeps sums within 16-bit floats.
void store(ivec2 pixel, vec4 color) {
    float halvings = 12.0 * (depth_from_nearness(gl_FragCoord.z) / view.center_depth_m - 1.0);
    add_to_sums(color, exp2(-clamp(halvings, -8.0, 6.0)));
}
#endif

// The colour is linear and premultiplied. Every method gets its alpha in eight bits.
void emit(vec4 color) {
    float alpha = round(min(color.a, 1.0) * 255.0) / 255.0;
    if (alpha > 0.0) {
        store(ivec2(gl_FragCoord.xy), color * (alpha / color.a));
    } else {
        discard;
    }
}
