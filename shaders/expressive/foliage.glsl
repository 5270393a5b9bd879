// The colour of the tree at a pixel of the surface image.
#include "expressive/crowns.glsl"
#include "expressive/sunlight.glsl"

uniform sampler2D depths;

// Deussen and Strothotte, "Computer-Generated Pen-and-Ink Illustration of Trees": a line where a
// neighbouring pixel is much further off.
float silhouette_at(ivec2 pixel, float depth_m) {
    float farthest = 1.0, m_per_px = m_per_px_at(depth_m) * view.samples;
    for (int side = 0; side < 4; side++) {
        ivec2 offset = (2 * (side & 1) - 1) * (2 * SAMPLES + 1) / 3 * ivec2(side / 2, 1 - side / 2);
        farthest = min(farthest, texelFetch(depths, clamp(pixel + offset, ivec2(0), ivec2(view.size_px) - 1), 0).r);
    }
    bool is_step = depth_from_nearness(farthest) - depth_m > inks.silhouette_m + 2.0 * m_per_px;
    // A small crown would be all line.
    return is_step ? mix(0.85, 0.15, smoothstep(0.3, 2.0, m_per_px)) : 0.0;
}

vec4 tree_paint(uint surface, ivec2 pixel, float depth_m) {
    vec4 crown = crown_color(surface);
#if TREE_STYLE == TREES_SPRITES
    crown = mix(crown, inks.line, silhouette_at(pixel, depth_m));
#endif
#if SUNLIT
    crown.rgb *= mix(0.5, 1.0, sunshine_at(point_at(vec2(pixel) + 0.5, depth_m), city.sun.xyz));
#endif
    return crown;
}
