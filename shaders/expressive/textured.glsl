// A face in the textured style or the abstract one: with its model's texture, or a generated one.
#include "expressive/faces.glsl"
#include "expressive/sunlight.glsl"
#include "textures/atlas.glsl"

UVEC4S(paints);

const uint PAINTED = 1u << 31;
const uint REPEATS = 1u << 30;
const uint TEXTURED = 1u << 29;

// As in `generated.rs`. There are four facades for each wall: plaster, stone, brick and concrete.
const uint CURTAIN_WALL = 14;
const uint GROUND_FLOORS = 16;
const uint BLANK_WALLS = 20;
const uint PITCHED_ROOFS = 24;
const uint FLAT_ROOFS = 26;
const uint BRICK = 2;
const uint CONCRETE = 3;
const float CELLS = 4.0;

// Eight sRGB colours each, as 0xBBGGRR.
const uvec4 WALL_TINTS[2] = uvec4[](uvec4(0xd2e6f2, 0xa8d8f0, 0xe8eeee, 0xb4c6e8), uvec4(0xc8d4cc, 0xc0d0dc, 0xdcdcd8, 0x9cc4e0));
const uvec4 PITCHED_TINTS[2] = uvec4[](uvec4(0x5470c0, 0x4a5ca4, 0x6282c4, 0x586078), uvec4(0x605c58, 0x4a50a0, 0x88908c, 0x70806a));
const uvec4 FLAT_TINTS[2] = uvec4[](uvec4(0xb8b8b6, 0x9a9896, 0xc8d0d4, 0xa4acb6), uvec4(0xdcdcd8, 0x868686, 0xa4b09e, 0x849ac4));

#define TINT(tints, bits) unpackUnorm4x8(((bits) & 4u) == 0 ? tints[0][(bits) & 3u] : tints[1][(bits) & 3u]).rgb

// Where a pixel is in which tile.
struct Mapping {
    uint tile;
    vec2 uv;
    mat2 steps;
    bool repeats;
    // In sRGB.
    vec3 tint;
};

Mapping generated_mapping(Face face, vec3 point_m, mat2x3 m_from_px, vec4 tagged) {
    const float WALL_M = 12.8, PITCHED_M = 8.0, FLAT_M = 30.0;
    const float TOWER_M = 60.0, HOUSE_M = 9.0;
    uint bits = hash(hash(7u, face.building), 0u);
    Facade facade = facade_at(face, point_m, m_from_px);
    bool is_wall = is_upright(face), is_level = face.normal.z > 0.985;
    uint wall = facade.eaves_m > TOWER_M ? (bits % 3 == 0 ? 1 : CONCRETE) : 0x32211000u >> (bits & 7u) * 4 & 3u;
    // Brick cannot be tinted.
    wall = wall == BRICK && tagged.a > 0.0 ? 0 : wall;

    // Without windows, a texture lies level along the face, and is fixed to the map.
    vec3 along = is_level ? vec3(0.96, 0.28, 0.0) : vec3(normalize(perpendicular(face.normal.xy) + 1e-9), 0.0);
    mat2x3 axes = mat2x3(along, cross(along, face.normal)) / (is_wall ? WALL_M : is_level ? FLAT_M : PITCHED_M);
    vec3 fixed_m = vec3(point_m.xy - ground_from_fixed(uvec2(0)), point_m.z);
#if TERRAIN
    fixed_m.z -= base_of(face.building);
#endif
    bool is_landmark = (face.flags & LANDMARK) != 0;
    uint pitched = is_landmark ? 7 : bits >> 8 & 7u;
    Mapping mapping = Mapping(is_wall ? BLANK_WALLS + wall : is_level ? FLAT_ROOFS + (bits >> 7 & 1u) : PITCHED_ROOFS + pitched / 4,
                              fixed_m * axes, transpose(axes) * m_from_px, true, vec3(1.0));
    // The sides of a tapering tower are mapped as a roof.
    bool is_glazed = is_wall && (face.flags & WALL) == 0;
    mapping.tile = is_glazed ? CURTAIN_WALL : mapping.tile;
    wall = is_glazed ? CONCRETE : wall;
    if (facade.has_windows) {
        bool is_street = facade.cell.y < 1.0 && facade.eaves_m > HOUSE_M && uintBitsToFloat(FETCH(faces, 3 * face.index + 2).w) == 0.0;
        vec2 scale = vec2(1.0, is_street ? -CELLS : -1.0) / CELLS;
        mapping.tile = is_street ? (facade.cell.y < 0.0 ? BLANK_WALLS : GROUND_FLOORS) + wall : 4 * wall + (bits >> 4 & 3u);
        mapping.uv = (facade.cell + vec2(bits >> 12 & 3u, 0.0)) * scale;
        mapping.steps = mat2(facade.steps[0] * scale, facade.steps[1] * scale);
    }
    vec3 wall_tint = wall == BRICK ? vec3(1.0) : TINT(WALL_TINTS, bits >> 16);
    mapping.tint = is_wall ? wall_tint : is_level ? TINT(FLAT_TINTS, bits >> 8) : TINT(PITCHED_TINTS, pitched);
    // Tagged colours are often pure ones, which no real wall has.
    mapping.tint = mix(mapping.tint, tagged.rgb, 0.75 * tagged.a) * (0.92 + 0.08 * float(bits >> 24) / 255.0);
    return mapping;
}

// Exposed so that sunlit plaster is nearly white.
vec3 daylight(Face face, vec3 point_m) {
    const vec3 SKY = vec3(0.34, 0.42, 0.56), BOUNCE = vec3(0.46, 0.42, 0.37), SUN = vec3(1.45, 1.28, 1.0);
    // The sun's map knows a landmark only as it was built.
    float sunshine = mix(sunshine_at(point_m, face.normal), 1.0, turn_of(face.building).z);
    return mix(BOUNCE, SKY, 0.5 + 0.5 * face.normal.z) + SUN * pow(max(dot(face.normal, face.sun), 0.0), 0.8) * sunshine;
}

vec4 textured_color(Face face, Spot spot) {
    vec3 point_m = spot.point_m;
    mat2x3 m_from_px = spot.steps;
    face.normal = face.built_normal;
    vec4 tagged = unpackUnorm4x8(FETCH(faces, 3 * face.index + 2).x);
    Mapping mapping = generated_mapping(face, point_m, m_from_px, tagged);
    bool is_own = false, is_plain = false;
#if PAINTS
    uvec4 origin = FETCH(paints, 3 * face.index);
    is_own = (origin.w & TEXTURED) != 0;
    // A building with no texture gets a generated one, unless it has windows and colours of its own.
    bool has_own_detail = origin.w != 0 && tagged.a > 0.0 && is_upright(face) && FETCH(faces, 3 * face.index + 2).y == 0;
    is_plain = !is_own && (face.kind != 0 || has_own_detail);
    if (is_own) {
        vec4 u = uintBitsToFloat(FETCH(paints, 3 * face.index + 1)), v = uintBitsToFloat(FETCH(paints, 3 * face.index + 2));
        mat2x3 axes = mat2x3(u.xy, u.z / city.height_scales.x, v.xy, v.z / city.height_scales.x);
        vec3 origin_m = vec3(ground_from_fixed(origin.xy), uintBitsToFloat(origin.z) * city.height_scales.x);
#if TERRAIN
        origin_m.z += base_of(face.building);
#endif
        mapping = Mapping(origin.w & TEXTURED - 1, vec2(u.w, v.w) + (point_m - origin_m) * axes, transpose(axes) * m_from_px,
                          (origin.w & REPEATS) != 0, mix(vec3(1.0), tagged.rgb, tagged.a));
    }
#endif
#if STYLE == STYLE_ABSTRACT
    // Its levels go by the image's pixels, so supersampling does not make it less abstract.
    vec4 texel = sample_tile(mapping.tile, mapping.uv, mapping.steps * view.samples, mapping.repeats, inks.coarseness);
#else
    vec4 texel = sample_tile(mapping.tile, mapping.uv, mapping.steps, mapping.repeats, 0.0);
#endif
    // Generated glass is dark, and takes no tint.
    vec3 albedo = texel.rgb * mix(vec3(1.0), linear_from_srgb(vec4(mapping.tint, 1.0)).rgb, is_own ? 1.0 : smoothstep(0.12, 0.3, texel.r));
#if STYLE == STYLE_ABSTRACT
    // Lifting the darks and a wash of the palette's paper put all textures in one light key.
    vec3 lifted = albedo * pow(max(dot(albedo, vec3(0.21, 0.72, 0.07)), 1e-3), -0.4);
    vec3 color = mix(lifted, inks.flat_roof.rgb, !is_own && face.normal.z > 0.985 ? 0.72 : 0.14) * mix(1.08, tone_factor(face), 0.8);
    return is_plain ? face_color(face) : vec4(mix(color, inks.line.rgb, inks.outlines * texel.a), 1.0);
#else
    albedo = is_plain ? mix(face_color(face).rgb, linear_from_srgb(tagged).rgb, tagged.a) : albedo;
    // A photograph has light and shade of its own.
    return vec4(albedo * (is_own ? 0.45 + 0.5 * daylight(face, spot.built_m) : daylight(face, spot.built_m)), 1.0);
#endif
}
