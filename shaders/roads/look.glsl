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

// Each variant has its own.
Look look_at(uint class_index, float lod);

#endif
