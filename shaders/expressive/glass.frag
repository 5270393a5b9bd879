#version 450
// A translucent face draws its own half of the lines along its creases, so every layer has edges and
// they take no fragments of their own.
#include "transparency/fragment.glsl"
#include "expressive/faces.glsl"

layout(location = 0) in Pane {
    vec3 from_sides;
    flat vec4 color;
    flat vec2 cover;
    flat uint face;
    flat uint object;
} pane;

// In the styles that have strokes, those are the main lines.
const float LINE_STRENGTH = STYLE == STYLE_FLAT ? 1.0 : 0.45;

float line_cover() {
    vec3 right = dFdx(pane.from_sides), down = dFdy(pane.from_sides);
    vec3 from_sides_px = pane.from_sides * inversesqrt(right * right + down * down + 1e-12);
    return clamp(0.6 * view.samples + 0.5 - min(from_sides_px.x, min(from_sides_px.y, from_sides_px.z)), 0.0, 1.0);
}

void main() {
    vec2 px = gl_FragCoord.xy;
    float depth_m = depth_from_nearness(gl_FragCoord.z);
#if REGION
    vec2 cover = cover_of_fragment(pane.object, gl_FragCoord.xyz);
#else
    vec2 cover = pane.cover;
#endif
    vec4 paint = pane.color;
#if WINDOWS
    Face face = face_at(pane.face);
    paint = over(inks.window * window_at(face, point_at(px, depth_m), face_steps(face.normal, px, depth_m)), paint);
#endif
    float air = clearness(depth_m);
    paint = mix(inks.background, paint, air) * cover.x;
#if EDGES
    float strength = LINE_STRENGTH * edge_strength(m_per_px_at(depth_m) * view.samples) * air * cover.y;
    paint = over(inks.line * strength * line_cover(), paint);
#endif
    emit(paint * float(is_in_share(cover)));
}
