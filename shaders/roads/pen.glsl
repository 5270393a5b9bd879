// The shape that a road is swept with, at one pixel.
//
// A width in metres is a circle on the ground and one in pixels is a circle on the screen. Their
// sum is an ellipse with the pixel's own axes. In pen space that ellipse is the unit circle, so a
// distance there is the paper's normalised distance: 0 on the centre line and 1 at the edge.
#ifndef PEN_GLSL
#define PEN_GLSL
#include "hash.glsl"
#include "roads/frame.glsl"
#include "roads/look.glsl"

// A thinner line is drawn this wide, and fainter, so that it does not break up.
const float LEAST_RADIUS_PX = 0.5;
// The pixel filter reaches half a pixel, so nothing is covered past this distance.
const float FIELD_REACH = 2.0;

struct Pen {
    vec2 center_m;
    vec2 major_axis;
    // All three are along the major and the minor axis.
    vec2 radius_m;
    vec2 radius_px;
    vec2 faintness;
};

vec3 lattice_value(ivec2 cell) {
    const int PERIOD = 4096;
    uvec2 wrapped = uvec2(cell & (PERIOD - 1));
    return unpackSnorm4x8(hash(hash(1u, wrapped.x), wrapped.y)).xyz;
}

vec3 smooth_noise(vec2 place) {
    ivec2 cell = ivec2(floor(place));
    vec2 t = smoothstep(0.0, 1.0, fract(place));
    vec3 south = mix(lattice_value(cell), lattice_value(cell + ivec2(1, 0)), t.x);
    vec3 north = mix(lattice_value(cell + ivec2(0, 1)), lattice_value(cell + ivec2(1, 1)), t.x);
    return mix(south, north, t.y);
}

// The unsteadiness of a hand, fixed to the ground: a displacement and a pressure, each within ±1.
vec3 tremor_at(Ground ground) {
#if WOBBLES
    vec2 place = ground.point_m / roads.wobble_cell_m + roads.wobble_origin;
    // An octave fades before its cells get as small as a pixel.
    float cell_px = roads.wobble_cell_m / ground.m_per_px.x;
    return 0.75 * smoothstep(2.0, 6.0, cell_px) * smooth_noise(place)
         + 0.25 * smoothstep(6.0, 18.0, cell_px) * smooth_noise(3.0 * place);
#else
    return vec3(0.0);
#endif
}

Pen pen_at(Ground ground, Look look, vec3 tremor) {
    vec2 true_radius_px = look.half_width_m / ground.m_per_px + look.half_width_px;
    vec2 radius_px = max(true_radius_px, LEAST_RADIUS_PX);
    vec2 center_m = ground.point_m;
#if TILTED
    // Close to the horizon the circle has no far side, so the shift is held to half the radius.
    float most_px = 0.5 * ground.m_per_px.x / max(length(ground.bulge_m), 1e-20);
    center_m += ground.bulge_m * look.half_width_px * min(look.half_width_px, most_px);
#endif
#if WOBBLES
    center_m += tremor.xy * look.wobble_px * ground.m_per_px.y;
#endif
    return Pen(center_m, ground.major_axis, radius_px * ground.m_per_px, radius_px, true_radius_px / radius_px);
}

vec2 in_pen_axes(Pen pen, vec2 direction) {
#if TILTED
    return vec2(dot(direction, pen.major_axis), dot(direction, perpendicular(pen.major_axis)));
#else
    return direction;
#endif
}

vec2 pen_from_ground(Pen pen, vec2 offset_m) {
    return in_pen_axes(pen, offset_m) * (1.0 / pen.radius_m);
}

// A line's ground normal in pen space. Its length is how far the pen reaches that way, in metres.
vec2 pen_normal(Pen pen, vec2 normal) {
    return in_pen_axes(pen, normal) * pen.radius_m;
}

// What the nearest segment leaves in a layer's fields.
struct Field {
    float distance;
    // The way to that segment in pen space, of any length and sign.
    vec2 direction;
    // How far through the class's period of dashes and texture the nearest point is.
    float phase;
};

float period_m(Look look) {
    return max(look.period_m + look.period_px * view.center_m_per_px, 1e-6);
}

#endif
