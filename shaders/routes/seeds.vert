#version 450
// A quad over the texels that a piece crosses.
#include "routes/field.glsl"
#include "routes/pieces.glsl"

// The ends' places in the field, and their nearness.
layout(location = 0) flat out vec4 ends;
layout(location = 1) flat out vec2 nearness;

void main() {
    mat2x3 ends_m = piece_ends_m(gl_VertexIndex / 6);
    vec2 depths_m = vec2(depth_of(ends_m[0]), depth_of(ends_m[1]));
    float near_m = is_perspective() ? 2.0 * view.depth_scale_m : -1e30;
    float cut = (near_m - depths_m.x) / (depths_m.y - depths_m.x);
    vec3 a = project(depths_m.x < near_m ? mix(ends_m[0], ends_m[1], cut) : ends_m[0]);
    vec3 b = project(depths_m.y < near_m ? mix(ends_m[0], ends_m[1], cut) : ends_m[1]);
    ends = vec4(field_place(a.xy / a.z), field_place(b.xy / b.z));
    nearness = vec2(nearness_from_depth(max(depths_m.x, near_m)), nearness_from_depth(max(depths_m.y, near_m)));

    vec2 along = normalize(ends.zw - ends.xy + 1e-6), corner = quad_corner(gl_VertexIndex);
    vec2 place = mix(ends.xy - along, ends.zw + along, corner.x) + perpendicular(along) * (2.0 * corner.y - 1.0);
    gl_Position = max(depths_m.x, depths_m.y) > near_m ? vec4(2.0 * place / field.size - 1.0, 0.0, 1.0) : vec4(2.0, 2.0, 0.0, 1.0);
}
