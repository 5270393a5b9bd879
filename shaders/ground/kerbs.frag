#version 450
// A line wherever a city model's street meets other ground.
#include "ground.glsl"
#include "ground/plan.glsl"

layout(std140) uniform Kerbs {
    vec4 ink;
} kerbs;

layout(location = 0) out vec4 color;

const float WIDTH_PX = 0.9;

// From 0 to 1 across the texel in which a street begins.
float street_in(sampler2D kinds, vec4 square, vec2 point_m) {
    vec2 place = share_of(square, point_m) * square.w - 0.5, share = fract(place);
    vec4 are = vec4(equal(uvec4(255.0 * textureGather(kinds, (floor(place) + 1.0) / square.w) + 0.5), uvec4(AREA_STREET)));
    return mix(mix(are.w, are.z, share.x), mix(are.x, are.y, share.x), share.y);
}

void main() {
    Ground ground = ground_at(gl_FragCoord.xy);
    vec2 reach_m = 0.5 * WIDTH_PX * view.samples * ground.m_per_px, range = vec2(1.0, 0.0);
    for (int side = 0; side < 4; side++) {
        vec2 offset_m = side < 2 ? ground.major_axis * reach_m.x : perpendicular(ground.major_axis) * reach_m.y;
        vec2 point_m = ground.point_m + offset_m * float(2 * (side & 1) - 1);
        float street = mix(street_in(far_kinds, squares.at[1], point_m), street_in(near_kinds, squares.at[0], point_m), inside(squares.at[0], point_m));
        range = vec2(min(range.x, street), max(range.y, street));
    }
    color = kerbs.ink * ((range.y - range.x) * inside(squares.at[1], ground.point_m) * ground.visibility);
}
