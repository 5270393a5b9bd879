// The sun's map. Each texel is a place on level ground, and holds the height of the highest face whose
// shadow falls there.
#ifndef SUNLIGHT_GLSL
#define SUNLIGHT_GLSL
#include "expressive/city.glsl"

layout(std140) uniform Sunlight {
    vec2 corner_m;
    float texel_m;
    float side;
    float tallest_m;
} sunlight;

uniform sampler2D sun_map;

// In texels, and the height as a depth.
vec3 sun_place(vec3 point_m) {
    return vec3((point_m.xy + point_m.z * city.shadow_per_m - sunlight.corner_m) / sunlight.texel_m, 0.5 + 0.5 * point_m.z / sunlight.tallest_m);
}

// 1 where the sun shines, which it does everywhere beyond the map.
float sunshine_at(vec3 point_m, vec3 normal) {
#if SUNLIT
    // The point is lifted off its face, which would otherwise shade itself.
    vec3 place = sun_place(point_m + (1.6 * normal + vec3(0.0, 0.0, 0.5)) * sunlight.texel_m);
    vec2 share = fract(place.xy - 0.5);
    vec4 lit = step(textureGather(sun_map, (floor(place.xy - 0.5) + 1.0) / sunlight.side), vec4(place.z));
    vec2 off_middle = abs(place.xy / sunlight.side - 0.5);
    return mix(mix(mix(lit.w, lit.z, share.x), mix(lit.x, lit.y, share.x), share.y), 1.0, smoothstep(0.44, 0.5, max(off_middle.x, off_middle.y)));
#else
    return 1.0;
#endif
}

#endif
