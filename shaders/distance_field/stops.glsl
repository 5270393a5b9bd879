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
    return mix_looks(a, b, clamp((lod - a.lod) / max(b.lod - a.lod, 1e-9), 0.0, 1.0));
}
