#version 450
// A translucent face draws its own half of the lines along its creases, so every layer has edges and
// they take no fragments of their own.
#include "transparency/fragment.glsl"
#include "expressive/textured.glsl"
#include "expressive/pane.glsl"

layout(location = 0) in PANE pane;

float line_cover() {
    vec3 right = dFdx(pane.from_sides), down = dFdy(pane.from_sides);
    vec3 from_sides_px = pane.from_sides * inversesqrt(right * right + down * down + 1e-12);
    return clamp(pane.line_px + 0.5 - min(from_sides_px.x, min(from_sides_px.y, from_sides_px.z)), 0.0, 1.0);
}

void main() {
#if REGION
    vec2 cover = cover_of_fragment(pane.object, gl_FragCoord.xyz);
#else
    vec2 cover = pane.cover;
#endif
    vec4 paint = pane.color;
#if WINDOWS || STYLE >= STYLE_TEXTURED || TRANSITION
    vec2 px = gl_FragCoord.xy;
#if TRANSITION
    float depth_m = depth_from_nearness(nearer_by(gl_FragCoord.z, -STYLE_PX));
#else
    float depth_m = depth_from_nearness(gl_FragCoord.z);
#endif
    Face face = face_at(pane.face);
    Spot spot = spot_on(face, px, depth_m);
#endif
#if STYLE >= STYLE_TEXTURED
    paint = mix(inks.background, textured_color(face, spot), clearness(depth_m));
#elif WINDOWS
    vec4 window = mix(inks.background * inks.window.a, inks.window, clearness(depth_m));
    paint = over(window * window_at(face, spot.point_m, spot.steps), paint);
#endif
#if HIGHLIGHTS
    paint = highlighted(face_at(pane.face), paint);
#endif
    paint *= cover.x;
#if EDGES
    paint = over(pane.line * cover.y * line_cover(), paint);
#endif
#if TRANSITION
    paint *= layering(weights_on_object(pane.object, spot.built_m), paint.a);
#endif
    emit(paint * float(is_in_share(cover)));
}
