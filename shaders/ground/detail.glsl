// Grass, canopy and waves, from noise that is fixed to the map and fades before it could sparkle.
#include "space.glsl"
#include "ground/kinds.glsl"

layout(std140) uniform Detail {
    vec4 sun;
    vec4 sky;
    // The camera's centre, within a period of the noise.
    vec2 origin_m;
} detail;

#define DETAILED_GREEN (DETAILED_PARKS || DETAILED_WOODS)

const float PERIOD_M = 8192.0;

// Value noise from -1 to 1 (x), and its slope over a cell (yz). `size_m` must divide the period.
vec3 noise_at(vec2 point_m, float size_m, float m_per_px) {
    // A shear hides the grid, and keeps the period.
    vec2 place = mat2(1.0, -1.0, 1.0, 2.0) * point_m / size_m, share = fract(place);
    uvec4 cells = uvec4(ivec2(floor(place)).xyxy + ivec4(0, 0, 1, 1)) & uint(PERIOD_M / size_m) - 1;
    uvec4 bits = cells.xzxz * 0x9e3779b1u ^ cells.yyww * 0x85ebca77u;
    vec4 corners = vec4((bits ^ bits >> 15) * 0x7feb352du >> 16) / 32768.0 - 1.0;
    vec2 eased = share * share * (3.0 - 2.0 * share);
    vec2 rows = mix(corners.xz, corners.yw, eased.x), columns = mix(corners.xy, corners.zw, eased.y);
    vec2 slope = vec2(columns.y - columns.x, rows.y - rows.x) * 6.0 * share * (1.0 - share);
    return vec3(mix(rows.x, rows.y, eased.y), slope) * smoothstep(1.5, 5.0, size_m / m_per_px);
}

// `m_per_px` is along the longer axis of the pixel, and the shorter.
vec4 detailed(vec4 color, uint kind, vec3 point_m, vec2 m_per_px) {
#if DETAILED_WATER || DETAILED_GREEN
    vec2 at_m = point_m.xy + detail.origin_m;
    float blur_m = sqrt(m_per_px.x * m_per_px.y);
    vec3 fine = noise_at(at_m, 1.0, blur_m), middle = noise_at(at_m, 4.0, blur_m), coarse = noise_at(at_m, 16.0, blur_m);
    float patches = noise_at(at_m, 128.0, blur_m).x;
#endif
#if DETAILED_GREEN
    vec3 grass = 1.0 + 0.16 * fine.x + 0.1 * middle.x + (0.1 * coarse.x + 0.16 * patches) * vec3(1.5, 0.8, 0.5);
    // Crowns are lit from the sun's side.
    float canopy = 0.72 + 0.2 * coarse.x + 0.16 * middle.x + 0.12 * patches - 0.22 * dot(coarse.yz + 0.5 * middle.yz, detail.sun.xy);
    color.rgb *= DETAILED_WOODS != 0 && kind == AREA_WOOD ? vec3(max(canopy, 0.2)) : DETAILED_PARKS != 0 && kind >= AREA_PARK && kind <= AREA_FARMLAND ? grass : vec3(1.0);
#endif
#if DETAILED_WATER
    vec3 normal = normalize(vec3((0.035 + 0.015 * patches) * (0.7 * fine.yz + middle.yz + 0.6 * coarse.yz), 1.0));
    vec3 sight = normalize(sight_to(point_m));
    // Schlick's Fresnel term, with a floor that lets waves show from above.
    float grazing = 1.0 - abs(dot(sight, normal));
    float mirrored = 0.05 + 0.015 * patches + 0.9 * grazing * grazing * grazing * grazing + 0.2 * dot(normal.xy, detail.sun.xy);
    float glint = pow(max(dot(reflect(sight, normal), detail.sun.xyz), 0.0), 120.0);
    color.rgb = kind <= AREA_WATER ? mix(color.rgb, detail.sky.rgb, clamp(mirrored, 0.0, 1.0)) + 0.5 * glint : color.rgb;
#endif
    return color;
}
