#version 450
// A signature is upright on screen, whatever the camera does.
#include "arrays.glsl"
#include "view.glsl"
#include "ground/signatures.glsl"

VEC4S(items);

// In heights, from the middle of its foot; y is up.
layout(location = 0) out vec2 place;
layout(location = 1) flat out vec4 item;

void main() {
    item = FETCH(items, gl_VertexIndex / 6);
    place = mix(vec2(-0.6, -0.15), vec2(0.6, 1.15), quad_corner(gl_VertexIndex));
    gl_Position = clip_from_px(item.xy + (place - vec2(0.0, 0.3)) * vec2(1.0, -1.0) * signatures.height_px);
}
