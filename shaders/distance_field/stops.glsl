// Styles as the paper keeps them: each class's parameter sets in a uniform buffer (section 5.2).
#include "roads/frame.glsl"
#include "roads/look.glsl"

const uint MOST_STOPS = 16;

layout(std140) uniform Stops {
    Look at[CLASSES * MOST_STOPS];
} stops;

Look look_at(uint class_index, float lod) {
    uint below = class_index * MOST_STOPS;
    uint last = below + uint(stops.at[below].stops) - 1;
    while (below < last && stops.at[below + 1].lod <= lod) {
        below++;
    }
    Look a = stops.at[below];
    Look b = stops.at[min(below + 1, last)];
    // Section 4.3 prints this denominator the wrong way round.
    float t = clamp((lod - a.lod) / max(b.lod - a.lod, 1e-9), 0.0, 1.0);
    return Look(
        mix(a.color, b.color, t), mix(a.border_color, b.border_color, t),
        mix(a.half_width_m, b.half_width_m, t), mix(a.half_width_px, b.half_width_px, t),
        mix(a.border, b.border, t), mix(a.opacity, b.opacity, t),
        mix(a.gap_color, b.gap_color, t),
        mix(a.dash_share, b.dash_share, t), mix(a.texture_strength, b.texture_strength, t),
        mix(a.wobble_px, b.wobble_px, t), lod,
        a.period_m, a.period_px, a.texture_layer, a.stops);
}
