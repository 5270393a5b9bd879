// A class's style parameters at one level of detail (section 4.3).
#ifndef LOOK_GLSL
#define LOOK_GLSL

// Colours are linear and premultiplied.
struct Look {
    vec4 color;
    vec4 border_color;
    float half_width_m;
    float half_width_px;
    float border;
    float opacity;
    vec4 gap_color;
    float dash_share;
    float texture_strength;
    float wobble_px;
    float lod;
    float period_m;
    float period_px;
    float texture_layer;
    // How many stops the class has.
    float stops;
};

// `b` must be of the same class.
Look mix_looks(Look a, Look b, float t) {
    return Look(
        mix(a.color, b.color, t), mix(a.border_color, b.border_color, t),
        mix(a.half_width_m, b.half_width_m, t), mix(a.half_width_px, b.half_width_px, t),
        mix(a.border, b.border, t), mix(a.opacity, b.opacity, t),
        mix(a.gap_color, b.gap_color, t),
        mix(a.dash_share, b.dash_share, t), mix(a.texture_strength, b.texture_strength, t),
        mix(a.wobble_px, b.wobble_px, t), mix(a.lod, b.lod, t),
        a.period_m, a.period_px, a.texture_layer, a.stops);
}

// Each variant has its own.
Look look_at(uint class_index, float lod);

#endif
