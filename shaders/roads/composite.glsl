// Turns fields into colour, and stacks the layers bottom-up (section 5.3).
#ifndef COMPOSITE_GLSL
#define COMPOSITE_GLSL
#include "roads/pen.glsl"

// A layer for each texture: x along one period, y from the centre line to the edge of the fill.
uniform sampler2DArray textures;
// The deferred lines' style texture: a mipmapped layer for each width of border, which says how
// much is fill from the centre line (x = 0) to the edge.
uniform sampler2DArray style_texture;

// One layer at one pixel: two colours, and the share of the pixel that each covers.
struct Ink {
    vec4 fill;
    vec4 border;
    float fill_coverage;
    float border_coverage;
};

// The part of a one-pixel box filter that lies within `radius` of the centre line.
float band_coverage(float distance, float radius, float px_per_unit) {
    return clamp((radius - distance) * px_per_unit + 0.5, 0.0, 1.0)
         - clamp((-radius - distance) * px_per_unit + 0.5, 0.0, 1.0);
}

// How much of the periods before `phase` is dash. Dashes are centred on whole phases.
float dashes_before(float phase, float share) {
    float nearest = round(phase);
    return nearest * share + clamp(phase - nearest, -0.5 * share, 0.5 * share);
}

void apply_pattern(inout Ink ink, Look look, Field field, float along_m_per_px, float fill_radius_px) {
    float periods_per_px = max(along_m_per_px / period_m(look), 1e-4);
    float half_px = 0.5 * periods_per_px;
    float dash = (dashes_before(field.phase + half_px, look.dash_share)
                - dashes_before(field.phase - half_px, look.dash_share)) / periods_per_px;
    dash = look.dash_share < 1.0 ? clamp(dash, 0.0, 1.0) : 1.0;
#if TEXTURES
    vec2 texels_per_px = vec2(textureSize(textures, 0).xy) * vec2(periods_per_px, 1.0 / fill_radius_px);
    vec3 place = vec3(field.phase, field.distance / max(1.0 - look.border, 1e-3), look.texture_layer);
    vec4 texel = look.texture_strength * textureLod(textures, place, log2(max(texels_per_px.x, texels_per_px.y)));
    ink.fill = texel + ink.fill * (1.0 - texel.a);
#endif
    // A clear gap is no part of the road, so it hides nothing beneath it.
    float presence = mix(look.gap_color.a, 1.0, dash);
    ink.fill = mix(look.gap_color, ink.fill, dash) / max(presence, 1e-6);
    ink.fill_coverage *= presence;
}

Ink ink_at(Ground ground, Look look, Pen pen, Field field, vec3 tremor) {
#if TILTED
    vec2 squares = field.direction * field.direction + vec2(1e-20);
    vec2 shares = squares / (squares.x + squares.y);
    float px_per_unit = inversesqrt(dot(shares, 1.0 / (pen.radius_px * pen.radius_px)));
    float faintness = sqrt(dot(shares, pen.faintness * pen.faintness));
    float along_m_per_px = sqrt(dot(shares.yx, ground.m_per_px * ground.m_per_px));
#else
    float px_per_unit = pen.radius_px.x;
    float faintness = pen.faintness.x;
    float along_m_per_px = ground.m_per_px.x;
#endif
#if WOBBLES
    const float PRESSURE = 0.5;
    look.border = min(look.border * (1.0 + PRESSURE * tremor.z * min(look.wobble_px, 1.0)), 1.0);
#endif
    float strength = look.opacity * faintness;
    float whole = strength * band_coverage(field.distance, 1.0, px_per_unit);
#if STYLE_TEXTURE
    vec3 size = vec3(textureSize(style_texture, 0));
    // Texels of half a pixel, interpolated, blur as much as the box filter of the outer edge.
    float level = log2(0.5 * size.x / px_per_unit);
    float fill = whole * textureLod(style_texture, vec3(field.distance, 0.5, look.border * (size.z - 1.0)), level).r;
#else
    float fill = strength * band_coverage(field.distance, 1.0 - look.border, px_per_unit);
#endif
    Ink ink = Ink(look.color, look.border_color, fill, whole - fill);
#if PATTERNS
    apply_pattern(ink, look, field, along_m_per_px, max((1.0 - look.border) * px_per_unit, 1e-3));
#endif
    return ink;
}

// The strata below, finished, and the one being drawn.
struct Stack {
    vec4 below;
    vec4 fills;
    vec4 borders;
    float filled;
    float covered;
    uint stratum;
    float opacity;
};

const Stack EMPTY_STACK = Stack(vec4(0.0), vec4(0.0), vec4(0.0), 0.0, 0.0, 0, 0.0);

vec4 flatten(Stack stack) {
    vec4 top = (stack.fills + stack.borders) * stack.opacity;
    return top + stack.below * (1.0 - top.a);
}

// Within a stratum a road replaces what it covers, so translucent roads keep one tone where they
// meet. Strata go over each other by Porter and Duff.
void add_layer(inout Stack stack, Layer layer, Ink ink) {
    if (layer.stratum != stack.stratum) {
        stack = Stack(flatten(stack), vec4(0.0), vec4(0.0), 0.0, 0.0, layer.stratum, 0.0);
    }
    stack.opacity = layer.opacity;
    // Coverages nest, as they do within a class: the larger one holds the smaller.
    float whole = ink.fill_coverage + ink.border_coverage;
#if MERGES_BORDERS
    // A border shows only where no class has its fill (Figure 6c).
    float filled = max(stack.filled, ink.fill_coverage);
    float old_border = max(stack.covered - max(filled, whole), 0.0) / max(stack.covered - stack.filled, 1e-6);
    float old_fill = (filled - ink.fill_coverage) / max(stack.filled, 1e-6);
    stack.borders = stack.borders * old_border + ink.border * max(whole - filled, 0.0);
    stack.fills = stack.fills * old_fill + ink.fill * ink.fill_coverage;
    stack.filled = filled;
#else
    float bare = max(stack.covered - whole, 0.0) / max(stack.covered, 1e-6);
    stack.fills = stack.fills * bare + ink.fill * ink.fill_coverage + ink.border * ink.border_coverage;
#endif
    stack.covered = max(stack.covered, whole);
}

#endif
