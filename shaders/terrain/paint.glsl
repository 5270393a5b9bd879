// The terrain's colour: height tints, ground cover and imagery, under relief shading.
#include "ground/detail.glsl"
#include "terrain/heights.glsl"
#if COVER
#include "terrain/cover.glsl"
#endif

// Rise over run to the east and to the north, for each sample.
uniform sampler2D slopes;
// For each sample, whether it is at sea level and whether it is beyond the mapped area.
uniform sampler2D sea;
// Premultiplied, with north at the top.
uniform sampler2D imagery;

layout(std140) uniform Paints {
    // From the valleys to the summits.
    vec4 tints[4];
    vec4 background;
    // Towards the light.
    vec4 sun;
    // What the darkest slope is multiplied by, and what the brightest is mixed with.
    vec4 shade;
    vec4 light;
    vec4 water;
    // From ground coordinates to those of `imagery`: a factor (xy) and a shift (zw).
    vec4 imagery_from_ground;
    // From a height above the camera's centre to a place among the tints: a factor and a shift.
    vec2 tint_from_height;
    // What slopes are multiplied by for shading.
    float steepness;
    float relief;
    float imagery_opacity;
} paints;

vec4 height_tint(vec3 point_m) {
    float height_m = FLATTENED != 0 ? true_height_at(point_m.xy) : point_m.z;
    float place = paints.tint_from_height.x * height_m + paints.tint_from_height.y;
    vec3 shares = clamp(place - vec3(0.0, 1.0, 2.0), 0.0, 1.0);
    return mix(mix(mix(paints.tints[0], paints.tints[1], shares.x), paints.tints[2], shares.y), paints.tints[3], shares.z);
}

// Several taps along the pixel's ellipse keep a grazing view sharp without sparkle.
vec4 imagery_at(vec2 point_m, vec4 ellipse) {
    const int TAPS = 4;
    vec2 scale = paints.imagery_from_ground.xy;
    float texels_per_m = scale.x * float(textureSize(imagery, 0).x);
    float level = log2(max(ellipse.z / TAPS, ellipse.w) * texels_per_m);
    vec2 middle = point_m * scale + paints.imagery_from_ground.zw;
    vec2 step = ellipse.xy * (ellipse.z - ellipse.w) * scale / TAPS;
    vec4 sum = vec4(0.0);
    for (int tap = 0; tap < TAPS; tap++) {
        sum += textureLod(imagery, middle + (tap - 0.5 * (TAPS - 1)) * step, level);
    }
    return sum / TAPS * float(middle == clamp(middle, 0.0, 1.0));
}

// Where to sample an image with a texel for each sample (xy), and at what level (z).
vec3 sample_place(vec2 point_m, vec4 ellipse) {
    float level = 0.5 * log2(ellipse.z * ellipse.w / (terrain.cell_m * terrain.cell_m));
    return vec3((grid_place(point_m) + 0.5) / vec2(terrain.last_sample + 1), level);
}

// Level ground keeps its colour. Slopes towards the light turn warm, and those away from it cool.
vec4 shaded(vec4 color, vec3 place, float strength) {
    vec3 normal = normalize(vec3(-paints.steepness * textureLod(slopes, place.xy, place.z).xy, 1.0));
    // Steepness darkens a little by itself, so that slopes across the light do not look level.
    float tone = strength * (dot(normal, paints.sun.xyz) - paints.sun.z - 0.3 * (1.0 - normal.z));
    float dark = 1.0 - exp2(2.2 * min(tone, 0.0));
    color.rgb *= mix(vec3(1.0), paints.shade.rgb, dark);
    return mix(color, paints.light * color.a, clamp(2.4 * tone, 0.0, 1.0));
}

// `kind` is that of the ground cover.
vec4 paint_at(vec3 point_m, vec4 ellipse, uint kind) {
    vec4 color = height_tint(point_m);
    float relief = paints.relief;
    vec3 place = sample_place(point_m.xy, ellipse);
#if FINDS_SEA
    bvec2 flags = greaterThan(textureLod(sea, place.xy, place.z).xy, vec2(0.5));
    // A coastline's sea is a guess where the map ends, and may run over hills. Measured heights blur
    // a shore, so low ones do not count against it.
    const float SHORE_M = 15.0;
    kind = mix(kind, uint(AREA_KINDS), all(bvec3(flags.y, kind == AREA_SEA, true_height_at(point_m.xy) > SHORE_M)));
#endif
#if COVER
    color = detailed(covered(color, kind), kind, point_m, ellipse.zw);
    // Measured heights are noisy over water.
    relief *= float(!is_level(kind));
#endif
#if FINDS_SEA
    color = mix(color, detailed(paints.water, AREA_SEA, point_m, ellipse.zw), bvec4(all(flags)));
    relief *= float(!all(flags));
#endif
#if IMAGERY
    vec4 picture = paints.imagery_opacity * imagery_at(point_m.xy, ellipse);
    color = picture + color * (1.0 - picture.a);
#endif
    return shaded(color, place, relief);
}
