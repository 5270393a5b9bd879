#version 450
// Drops the triangles that face away, lie out of view or fall between pixel centres. For shadows
// they are first laid on the ground, where those that face the sun cover the whole shadow.
#include "expressive/cluster_items.glsl"

vec3 corner_at(uint index) {
    return project(SHADOWS != 0 ? shadow_of(built_vertex_m(index)) : vertex_m(index));
}

void main() {
    uint index;
    if (!find_item(index)) {
        return;
    }
    uvec4 triangle = FETCH(triangles, index);
#if FOR_SUN || (TERRAIN && SHADOWS)
    // The way that a shadow turns on uneven ground does not tell whether its triangle faces the sun.
    vec3 first_m = built_vertex_m(triangle.x);
    if (dot(cross(built_vertex_m(triangle.y) - first_m, built_vertex_m(triangle.z) - first_m), city.sun.xyz) <= 0.0) {
        return;
    }
    const bool IS_TWO_SIDED = true;
#else
    const bool IS_TWO_SIDED = false;
#endif
    vec3 a = corner_at(triangle.x), b = corner_at(triangle.y), c = corner_at(triangle.z);
    // Rows count downwards, so a triangle that faces the eye is clockwise.
    bool shows = IS_TWO_SIDED || dot(a, cross(b - a, c - a)) < 0.0;
    if (min(a.z, min(b.z, c.z)) > 1e-4) {
        // The rasteriser rounds corners to a fraction of a pixel.
        const float ROUNDING = 1.0 / 16.0;
        float texel_px = SHADOWS != 0 ? city.shadow_texel_px : 1.0;
        vec2 pa = a.xy / a.z, pb = b.xy / b.z, pc = c.xy / c.z;
        vec2 low = max(ceil(min(pa, min(pb, pc)) / texel_px - 0.5 - ROUNDING), 0.0);
        vec2 high = min(floor(max(pa, max(pb, pc)) / texel_px - 0.5 + ROUNDING), view.size_px / texel_px);
        shows = all(lessThanEqual(low, high)) && (IS_TWO_SIDED || dot(pb - pa, perpendicular(pc - pa)) > 0.0);
    }
    if (shows || FOR_SUN != 0) {
        ENQUEUE_DRAW(drawn, index, 3u);
    }
}
