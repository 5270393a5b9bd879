// The nearest point of any route on screen.
#ifndef FIELD_GLSL
#define FIELD_GLSL
#include "space.glsl"

layout(std140) uniform Field {
    // In texels, with the border.
    vec2 size;
    float texel_px;
    float border;
} field;

// Seeds as in `jump_flood.comp`, with their ranges.
uniform sampler2D route_field;

struct Nearest {
    float distance_px;
    float range_m;
};

// How far off a point is, for telling what is in front of a route. It is measured along the ground:
// by depth, the top of a wall behind the route would be in front of it when seen from above. Height
// counts just enough to put a roof before the route under it.
float range_of(vec3 point_m) {
    const float PER_RISE = 0.02;
    float along_m = is_perspective() ? length(sight_to(point_m).xy) : dot(point_m.xy, view.forward.xy) / max(length(view.forward.xy), 1e-6);
    return along_m - PER_RISE * point_m.z;
}

vec2 field_place(vec2 px) {
    return px / field.texel_px + field.border;
}

Nearest nearest_route(vec2 px) {
    vec2 place = field_place(px);
    vec4 seed = texelFetch(route_field, ivec2(clamp(place, vec2(0.0), field.size - 1.0)), 0);
    return Nearest(seed.w > 0.0 ? distance(place, seed.xy) * field.texel_px : 1e9, seed.z);
}

#endif
