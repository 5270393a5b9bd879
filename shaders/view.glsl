// The camera, as a mapping between pixels and the ground.
//
// Pixels here are those of the target, from its top left corner. It may be one tile of the image,
// and may have several samples for each of the image's pixels. Ground coordinates are metres east and north
// of the point that the camera looks at, which keeps them small enough for 32-bit floats.
#ifndef VIEW_GLSL
#define VIEW_GLSL

// 0 promises a view from straight above, where every pixel has the same scale.
#ifndef TILTED
#define TILTED 1
#endif

// 1 if the ground is a terrain, and not the plane through the camera's centre.
#ifndef TERRAIN
#define TERRAIN 0
#endif

// Whether the camera is in perspective is known when a shader is compiled.
#ifndef PERSPECTIVE
#define PERSPECTIVE 1
#endif

layout(std140) uniform View {
    // Homogeneous. The third coordinate is depth over the centre's depth, or 1 if orthographic.
    mat3 px_from_ground;
    mat3 ground_from_px;
    // The point at a depth under a pixel is `(ray_origin + depth * ray_direction) * vec3(px, 1)`.
    mat3 ray_origin;
    mat3 ray_direction;
    // What a metre of height adds to `px_from_ground`'s result (xyz), and to depth (w).
    vec4 up;
    // The way that the camera looks.
    vec4 forward;
    vec2 size_px;
    // Where the target lies in the whole image, and how large that is.
    vec2 origin_px;
    vec2 image_size_px;
    // How depth grows along the ground.
    vec2 depth_per_m;
    // The least and greatest depth of the ground in view.
    vec2 depth_range_m;
    // The ground fades out between these values of `nearness`.
    vec2 horizon;
    // The ground's depth, or in perspective the centre's over that, is `x + y * row`.
    vec2 depth_by_row;
    float center_depth_m;
    float center_m_per_px;
    // The target's pixels along one of the image's.
    float samples;
    // The depth buffer holds this over the depth in perspective, and else spans this many metres.
    float depth_scale_m;
    // The air's haze: how much of the background it can mix in, and over what distance.
    float air_density;
    float air_reach_m;
} view;

// The ground under a pixel. A round pixel covers an ellipse of it.
struct Ground {
    vec2 point_m;
    vec2 major_axis;
    // Along the major and the minor axis.
    vec2 m_per_px;
    float depth_m;
    // 1 nearby, falling to 0 just short of the horizon.
    float visibility;
    // A circle on the screen reaches further towards the horizon than away from it, so its middle
    // lies this far from `point_m`, times its radius in pixels squared.
    vec2 bulge_m;
};

vec2 perpendicular(vec2 v) {
    return vec2(-v.y, v.x);
}

// The derivative of a homogeneous mapping at the point that it takes to `result / w`.
mat2 jacobian(mat3 mapping, vec2 result, float w) {
    return mat2(mapping[0].xy - result * mapping[0].z, mapping[1].xy - result * mapping[1].z) / w;
}

// How much of a thing at this depth shows through the air.
float clearness(float depth_m) {
    return 1.0 - view.air_density * (1.0 - exp2(-2.0 * max(depth_m - 0.8 * view.center_depth_m, 0.0) / view.air_reach_m));
}

// How much of the ground shows in a row of pixels.
float visibility_at(float row_px) {
#if !TILTED
    return 1.0;
#elif PERSPECTIVE
    vec2 horizon = view.horizon;
    float nearness = max(view.depth_by_row.x + view.depth_by_row.y * row_px, horizon.x);
    return smoothstep(horizon.x, horizon.y, nearness) * clearness(view.center_depth_m / nearness);
#else
    return clearness(view.depth_by_row.x + view.depth_by_row.y * row_px);
#endif
}

// The major axis of the ellipse that a round pixel covers (xy), and its two lengths (zw).
vec4 ellipse_of(mat2 m_from_px) {
    // The axes are the eigenvectors of this matrix.
    mat2 spread = m_from_px * transpose(m_from_px);
    float mean = 0.5 * (spread[0].x + spread[1].y);
    vec2 skew = vec2(0.5 * (spread[0].x - spread[1].y), spread[0].y) / mean;
    float stretch = length(skew);
    vec2 axis = skew.x >= 0.0 ? vec2(skew.x + stretch + 1e-9, skew.y) : vec2(skew.y, stretch - skew.x + 1e-9);
    float major = sqrt(mean * (1.0 + stretch));
    return vec4(normalize(axis), major, abs(determinant(m_from_px)) / major);
}

// On the plane through the camera's centre. `ground.glsl` has the same for any ground.
Ground level_ground_at(vec2 px) {
    vec3 homogeneous = view.ground_from_px * vec3(px, 1.0);
#if TILTED
    float nearness = max(homogeneous.z, view.horizon.x);
    vec2 point_m = homogeneous.xy / nearness;
    mat2 m_from_px = jacobian(view.ground_from_px, point_m, nearness);
    vec4 ellipse = ellipse_of(m_from_px);
    float depth_m = view.center_depth_m + dot(view.depth_per_m, point_m);
    float visibility = visibility_at(px.y);
    vec2 bulge_m = -m_from_px[1] * view.ground_from_px[1].z / nearness;
    return Ground(point_m, ellipse.xy, ellipse.zw, depth_m, visibility, bulge_m);
#else
    return Ground(homogeneous.xy, vec2(1.0, 0.0), vec2(view.center_m_per_px), view.center_depth_m, 1.0, vec2(0.0));
#endif
}

// Where a point of the ground lands; divide by z, if that is positive.
vec3 project(vec2 point_m) {
    return view.px_from_ground * vec3(point_m, 1.0);
}

// How the third coordinate of `project` grows along the ground.
vec2 perspective_per_m() {
    return vec2(view.px_from_ground[0].z, view.px_from_ground[1].z);
}

// The corners of the unit square, for the six vertices of two triangles.
vec2 quad_corner(uint vertex) {
    return vec2(uvec2(0x32u, 0x2cu) >> vertex % 6 & 1u);
}

vec4 clip_from_px(vec2 px) {
    return vec4(2.0 * px / view.size_px - 1.0, 0.0, 1.0);
}

#endif
