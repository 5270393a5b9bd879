// The ground cover from above, in a near square and a far one. A texel is a byte: the kind, and in
// its upper half the foliage.
#include "ground/kinds.glsl"

// Each is its south-west corner, the size of a texel, and its side in texels.
layout(std140) uniform Squares {
    vec4 at[2];
} squares;

uniform sampler2D near_kinds;
uniform sampler2D far_kinds;

// From 0 to 1 across a square.
vec2 share_of(vec4 square, vec2 point_m) {
    return (point_m - square.xy) / (square.z * square.w);
}

// 1 well inside a square, falling to 0 at its sides.
float inside(vec4 square, vec2 point_m) {
    vec2 off_middle = abs(share_of(square, point_m) - 0.5);
    return 1.0 - smoothstep(0.44, 0.49, max(off_middle.x, off_middle.y));
}

uint cover_at(vec2 point_m) {
    float near = textureLod(near_kinds, share_of(squares.at[0], point_m), 0.0).r;
    float far = textureLod(far_kinds, share_of(squares.at[1], point_m), 0.0).r;
    return uint(255.0 * (inside(squares.at[0], point_m) > 0.0 ? near : far) + 0.5);
}
