#version 450
#include "view.glsl"

uniform sampler2D frame;
// at[0].x is the radius of the focus and at[0].y the gap between rings, in metres. at[1] is the ink.
uniform Parameters { vec4 at[4]; } parameters;

layout(location = 0) out vec4 color;

const vec3 LUMINANCE = vec3(0.2126, 0.7152, 0.0722);
const float RING_WIDTH_PX = 2.0;

void main() {
    float radius_m = parameters.at[0].x, gap_m = parameters.at[0].y;
    float distance_m = length(level_ground_at(gl_FragCoord.xy).point_m);
    float m_per_px = max(length(vec2(dFdx(distance_m), dFdy(distance_m))), 1e-6);

    vec4 map = texelFetch(frame, ivec2(gl_FragCoord.xy), 0);
    vec3 grey = vec3(dot(map.rgb, LUMINANCE));
    color = vec4(distance_m < radius_m ? map.rgb : grey, map.a);

    float nearest_ring_m = clamp(round(distance_m / gap_m) * gap_m, gap_m, radius_m);
    float off_px = abs(distance_m - nearest_ring_m) / m_per_px;
    color = mix(color, parameters.at[1], clamp(0.5 * RING_WIDTH_PX + 0.5 - off_px, 0.0, 1.0));
}
