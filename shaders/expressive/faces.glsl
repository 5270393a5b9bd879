// The colour of a building's face.
#include "srgb.glsl"
#include "expressive/city.glsl"
#include "expressive/inks.glsl"

UVEC4S(faces);

const uint WALL = 1;
const uint LANDMARK = 2;

struct Face {
    uint index;
    // As it is lowered, but not posed.
    vec3 normal;
    // What textures go by, so that a roof keeps its own as it shrinks.
    vec3 built_normal;
    // Towards the sun, which a landmark sees turn as it does itself.
    vec3 sun;
    uint flags;
    uint building;
    // 0 for a building, and else which generic object it is.
    uint kind;
};

Face face_at(uint index) {
    uvec4 stored = FETCH(faces, 3 * index);
    vec3 normal = uintBitsToFloat(stored.xyz);
    uint building = stored.w << 3 >> 5;
    vec3 built_normal = scaled_normal(normal), sun = city.sun.xyz;
#if LOWERS
    float height = 1.0 - flatness_of(building);
    normal = height > 0.0 ? vec3(normal.xy * height, normal.z) : vec3(0.0, 0.0, 1.0);
#endif
#if POSED
    vec2 turn = turn_of(building).xy;
    sun.xy = vec2(dot(turn, sun.xy), dot(perpendicular(turn), sun.xy));
#endif
    normal = scaled_normal(normal);
    return Face(index, normal, SHRINKS != 0 ? built_normal : normal, sun, stored.w & 3u, building, stored.w >> 29);
}

// What a cube map of one texel a side gives, with nearest filtering.
vec4 cube_color(vec3 normal) {
    vec3 size = abs(normal);
    vec4 across = mix(inks.cube[1], inks.cube[0], bvec4(normal.x > 0.0));
    vec4 along = mix(inks.cube[3], inks.cube[2], bvec4(normal.y > 0.0));
    vec4 level = mix(inks.cube[5], inks.cube[4], bvec4(normal.z > 0.0));
    return mix(mix(along, across, bvec4(size.x > size.y)), level, bvec4(size.z >= max(size.x, size.y)));
}

// The sides of a tapering tower are mapped as a roof, but read as walls.
bool is_upright(Face face) {
    return abs(face.normal.z) < 0.12;
}

// Section 6. Each of the three tones of a wall spans a right angle, so that the walls on either
// side of a square corner always differ. A roof is lighter or darker than level ground would be.
uint tone_of(Face face) {
    const float HALF_RIGHT_ANGLE = 0.70710678;
    // Turning the light a hair breaks the tie when it comes along a building's diagonal.
    const float TIE_BREAK = 0.002;
    float wall_light = dot(face.normal.xy, normalize(face.sun.xy + TIE_BREAK * perpendicular(face.sun.xy)));
    float roof_light = dot(face.normal, face.sun) / face.sun.z;
    bool is_wall = is_upright(face);
#if TONES == 2
    return (is_wall ? wall_light > 0.0 : roof_light > 0.8) ? 0 : 2;
#else
    vec2 excess = is_wall ? wall_light + vec2(-HALF_RIGHT_ANGLE, HALF_RIGHT_ANGLE) : roof_light - vec2(0.98, 0.55);
    return excess.x > 0.0 ? 0 : excess.y > 0.0 ? 1 : 2;
#endif
}

vec4 toned_color(Face face) {
    const float LEVEL = 0.985;
    uint tone = tone_of(face);
    bool is_wall = is_upright(face);
    vec4 roof = mix(TONE(inks.roofs, tone), TONE(inks.landmark_roofs, tone), bvec4((face.flags & LANDMARK) != 0));
    uvec4 stored = FETCH(faces, 3 * face.index + 2);
    vec4 flat_roof = mix(inks.flat_roof, roof, uintBitsToFloat(stored.y));
    vec4 color = mix(face.normal.z > LEVEL ? flat_roof : roof, TONE(inks.walls, tone), bvec4(is_wall));
    // A tagged colour is washed over the tone, which keeps the shading and the drawing's key.
    vec4 tagged = unpackUnorm4x8(stored.x);
    vec3 shaded = tagged.rgb * tagged.rgb * (tone == 0 ? 1.0 : tone == 1 ? 0.65 : 0.42);
    return vec4(mix(color.rgb, shaded, tagged.a * inks.tagged_share), 1.0);
}

float tone_factor(Face face) {
    uint tone = tone_of(face);
    return tone == 0 ? 1.0 : tone == 1 ? 0.74 : 0.54;
}

vec4 face_color(Face face) {
#if STYLE == STYLE_FLAT
    vec4 color = cube_color(face.normal);
#else
    vec4 color = toned_color(face);
#endif
#if PAINTS
    vec3 of_kind = inks.structures[0].rgb;
    for (int kind = 1; kind < 5; kind++) {
        of_kind = mix(of_kind, inks.structures[kind].rgb, bvec3(face.kind == kind + 1));
    }
    color.rgb = mix(color.rgb, of_kind * tone_factor(face), bvec3(face.kind != 0));
#endif
    return color;
}

vec4 highlighted(Face face, vec4 paint) {
#if HIGHLIGHTS
    const vec3 TINT = vec3(1.0, 0.2, 0.03);
    bool is_highlighted = unpackHalf2x16(FETCH(objects, face.building).r).x < 0.0;
    paint.rgb = mix(paint.rgb, TINT * tone_factor(face) * (0.5 + 0.5 * paint.g), is_highlighted ? 0.85 : 0.0);
#endif
    return paint;
}

// Where buildings are a few pixels across, full lines would blacken them.
float edge_strength(float m_per_px) {
    return mix(0.8, 0.2, smoothstep(1.0, 8.0, m_per_px));
}

// The mean over `footprint` round `at` of a pulse of `width` in the middle of each whole step.
float pulses(float at, float width, float footprint) {
    footprint = max(footprint, 1e-4);
    vec2 ends = at + vec2(-0.5, 0.5) * footprint;
    vec2 sums = floor(ends) * width + clamp(fract(ends) - 0.5 + 0.5 * width, 0.0, width);
    return clamp((sums.y - sums.x) / footprint, 0.0, 1.0);
}

// A point of a wall, in its grid of bays and storeys.
struct Facade {
    vec2 cell;
    // How `cell` changes for a step right and a step down.
    mat2 steps;
    bool has_windows;
    // The height of the eaves above the building's base.
    float eaves_m;
};

Facade facade_at(Face face, vec3 point_m, mat2x3 m_from_px) {
    const float BAY_M = 3.2;
    uvec4 facade = FETCH(faces, 3 * face.index + 1);
    // The storey, the eaves and the base.
    vec3 heights_m = uintBitsToFloat(FETCH(faces, 3 * face.index + 2).yzw) * city.height_scales.x;
#if TERRAIN
    point_m.z -= base_of(face.building);
#endif
    float facade_m = uintBitsToFloat(facade.w);
    float bays = floor(facade_m / BAY_M + 0.3);
    float storeys = floor((heights_m.y - heights_m.z) / max(heights_m.x, 1e-3) + 0.35);
    vec2 cells_per_m = vec2(bays / max(facade_m, 1e-3), storeys / max(heights_m.y - heights_m.z, 1e-3));

    vec2 along = perpendicular(face.normal.xy);
    float along_m = uintBitsToFloat(facade.z) + dot(point_m.xy - ground_from_fixed(facade.xy), along);
    vec2 cell = vec2(along_m, point_m.z - heights_m.z) * cells_per_m;
    mat2 steps = mat2(vec2(dot(m_from_px[0].xy, along), m_from_px[0].z) * cells_per_m, vec2(dot(m_from_px[1].xy, along), m_from_px[1].z) * cells_per_m);
    return Facade(cell, steps, (face.flags & WALL) != 0 && heights_m.x > 0.0 && bays > 0.0 && cell.y < storeys, heights_m.y);
}

// How much window there is at a point of a wall (Figure 9). From near to far they are panes with
// glazing bars, plain rectangles, a band for each storey, and an even tint.
float window_at(Face face, vec3 point_m, mat2x3 m_from_px) {
    const vec2 WINDOW = vec2(0.42, 0.5);
    const vec2 BAR = vec2(0.035, 0.035);
    Facade facade = facade_at(face, point_m, m_from_px);
    vec2 cell = facade.cell;
    vec2 footprint = sqrt(facade.steps[0] * facade.steps[0] + facade.steps[1] * facade.steps[1]);
    vec2 cell_px = 1.0 / max(footprint * view.samples, 1e-6);

    vec2 cover = vec2(pulses(cell.x, WINDOW.x, footprint.x), pulses(cell.y, WINDOW.y, footprint.y));
    cover = mix(WINDOW, cover, smoothstep(vec2(2.2, 1.8), vec2(3.6, 3.0), cell_px));
    float bars = max(pulses(cell.x, BAR.x, footprint.x), pulses(cell.y - 0.08, BAR.y, footprint.y));
    float glass = 1.0 - bars * smoothstep(12.0, 20.0, min(cell_px.x, cell_px.y));
    return facade.has_windows ? cover.x * cover.y * glass : 0.0;
}

// How a pixel's point moves over a face for a step right and a step down.
mat2x3 face_steps(vec3 normal, vec2 px, float depth_m) {
    vec3 ray = ray_at(px);
    vec3 slide = ray / min(dot(normal, ray), -1e-4);
    vec3 right = view.ray_origin[0] + depth_m * view.ray_direction[0];
    vec3 down = view.ray_origin[1] + depth_m * view.ray_direction[1];
    return mat2x3(right - slide * dot(normal, right), down - slide * dot(normal, down));
}

// What a pixel shows of a face.
struct Spot {
    // Where it is before the object is posed, which is where light and interest are found.
    vec3 built_m;
    // And before the object shrinks, with how it moves for a step right and a step down.
    vec3 point_m;
    mat2x3 steps;
};

Spot spot_on(Face face, vec2 px, float depth_m) {
    mat3x4 unpose = built_from_drawn(face.building);
    mat2x3 steps = face_steps(POSED != 0 ? normalize((unpose * face.normal).xyz) : face.normal, px, depth_m);
    vec3 built_m = transformed(unpose, point_at(px, depth_m), 1.0);
    Spot spot = Spot(built_m, built_m, mat2x3(transformed(unpose, steps[0], 0.0), transformed(unpose, steps[1], 0.0)));
#if SHRINKS
    // The inverse of what `built_vertex_m` does.
    float flatness = flatness_of(face.building), ground_m = height_at(built_m.xy);
    float rise = FOOTPRINT_M / max(unpackHalf2x16(FETCH(objects, face.building).r).y * city.height_scales.x, 1e-3);
#if TERRAIN
    ground_m -= rise * base_of(face.building);
#endif
    float stretch = 1.0 / mix(1.0, rise, flatness);
    spot.point_m.z = (built_m.z - flatness * ground_m) * stretch;
    spot.steps[0].z *= stretch;
    spot.steps[1].z *= stretch;
#endif
    return spot;
}
