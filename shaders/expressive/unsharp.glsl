// Depths for unsharp masking.
#include "expressive/faces.glsl"

uniform sampler2D depths;
uniform usampler2D surfaces;

// How far a pixel's surface is in front of the level plane, in pixels, and how much of it is there.
// What is translucent stands out by its opacity, and the empty background has no weight at all, so
// nothing rings against the sky.
vec2 relief_at(vec2 px) {
    ivec2 pixel = min(ivec2(px), ivec2(view.size_px) - 1);
    float nearness = texelFetch(depths, pixel, 0).r;
    Ground ground = ground_at(px);
    float opacity = 0.0;
#if HAS_SURFACES
    uint surface = texelFetch(surfaces, pixel, 0).r;
#if TRANSLUCENT
    float of_face = cover_of_fragment(face_at(is_face(surface) ? surface - 1 : 0).building, vec3(px, nearness)).x;
    opacity = surface == 0 ? 0.0 : surface < TREE ? of_face : opacity_of_crown(surface);
#else
    opacity = float(surface != 0);
#endif
#endif
    vec2 nearnesses = vec2(nearness, nearness_from_depth(ground.depth_m));
    float unit = nearer_by(max(nearnesses.x, nearnesses.y), view.samples) - max(nearnesses.x, nearnesses.y);
    float plane = TERRAIN != 0 ? nearness_from_depth(level_ground_at(px).depth_m) : nearnesses.y;
    return vec2((mix(nearnesses.y, nearnesses.x, opacity) - plane) / unit, mix(ground.visibility, clearness(depth_from_nearness(nearness)), opacity));
}
