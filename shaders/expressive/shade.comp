#version 450
#extension GL_EXT_control_flow_attributes : require
// Colours the nearest surface of each pixel, and lays shadows on the ground between them.
//
// A thread shades a patch of PATCH_WIDTH_PX by PATCH_HEIGHT_PX. Its pixels are each other's
// neighbours, so the edge finder's fetches are shared.
#include "expressive/foliage.glsl"
#include "expressive/textured.glsl"
#include "expressive/layers.glsl"

layout(local_size_x = GROUP_SIZE) in;

UINTS(blocks);
layout(rgba8) uniform image2D color;

ivec2 patch_corner;
// The pixel that is being shaded, from that corner.
ivec2 own_offset;

// What a pixel shows. One outside the image shows the same as the nearest inside.
struct Seen {
    ivec2 pixel;
    uint surface;
    float depth_m;
    vec3 point_m;
    Face face;
};

Seen seen_at(ivec2 offset) {
    ivec2 pixel = clamp(patch_corner + (own_offset + offset), ivec2(0), ivec2(view.size_px) - 1);
    uint surface = texelFetch(surfaces, pixel, 0).r;
    float depth_m = depth_from_nearness(texelFetch(depths, pixel, 0).r);
    return Seen(pixel, surface, depth_m, point_at(vec2(pixel) + 0.5, depth_m), face_at(is_face(surface) ? surface - 1 : 0));
}

// Lines fixed to the ground, a few pixels apart: as they close up, every other one fades out.
float hatching(Ground ground) {
    const vec2 ACROSS = vec2(0.96, 0.28);
    const float SPACING_PX = 3.0;
    const float LINE_PX = 1.0;
    float m_per_px = length(vec2(dot(ACROSS, ground.major_axis), dot(ACROSS, perpendicular(ground.major_axis))) * ground.m_per_px);
    float level = log2(SPACING_PX * view.samples * m_per_px);
    float spacing_m = exp2(ceil(level));
    float at = (dot(ground.point_m, ACROSS) + inks.hatch_origin_m) / spacing_m;
    float off_px = abs(at - round(at)) * spacing_m / m_per_px;
    float weight = mod(round(at), 2.0) == 0.0 ? 1.0 : smoothstep(0.0, 0.35, ceil(level) - level);
    return weight * clamp(0.5 * LINE_PX * view.samples - off_px + 0.5, 0.0, 1.0);
}

vec4 shadow_at(vec2 px) {
#if SHADOW_STYLE == SHADOWS_NONE
    return vec4(0.0);
#else
    Ground ground = ground_at(px);
    float shadow = shadow_cover(px);
#if SHADOW_STYLE == SHADOWS_HATCHED
    // Lines cover a fraction of the ground, so they are darker than a wash would be.
    shadow *= min(2.5, 1.0 / max(inks.shadow.a, 1e-3)) * hatching(ground);
#endif
    return inks.shadow * shadow * ground.visibility;
#endif
}

// Whether a neighbouring pixel shows another building, a face at an angle, or one out of this plane:
// 0 if not, and else the opacity of the line between them.
float edge_towards(uint surface, Face face, vec2 cover, vec3 point_m, float m_per_px, ivec2 offset) {
    const float CREASE = 0.88;
    const float STEP_PX = 1.5;
    Seen seen = seen_at(offset);
    ivec2 pixel = seen.pixel;
    uint other_surface = seen.surface;
    Face other = seen.face;
    vec3 other_m = seen.point_m;
    bool is_apart = abs(dot(transformed(built_from_drawn(face.building), other_m - point_m, 0.0), face.normal)) > STEP_PX * m_per_px;
    bool differs = other.building != face.building || dot(other.normal, face.normal) < CREASE || is_apart;
    bool is_edge = is_face(surface) && is_face(other_surface) ? differs : min(surface, other_surface) == 0 && is_face(max(surface, other_surface));
#if BLENDS
    cover = mix(cover_at(other.building, vec2(pixel) + 0.5, other_m), cover, bvec2(is_face(surface)));
#endif
#if TRANSITION
    // A line on the ground is its building's.
    cover.y *= surface == 0 ? own_weight(weights_at(pixel)) : 1.0;
#endif
    return is_edge ? cover.y : 0.0;
}

float edge_at(uint surface, Face face, vec2 cover, vec3 point_m, float depth_m) {
    float m_per_px = m_per_px_at(depth_m) * view.samples;
    float found = max(edge_towards(surface, face, cover, point_m, m_per_px, ivec2(AFTER, 0)), edge_towards(surface, face, cover, point_m, m_per_px, ivec2(0, AFTER)));
#if SAMPLES > 1
    found = max(found, max(edge_towards(surface, face, cover, point_m, m_per_px, ivec2(-BEFORE, 0)), edge_towards(surface, face, cover, point_m, m_per_px, ivec2(0, -BEFORE))));
#endif
    return found * edge_strength(m_per_px);
}

// What is laid over the pixel, premultiplied.
vec4 paint_of(Seen own) {
    ivec2 own_pixel = own.pixel;
    vec2 px = vec2(own_pixel) + 0.5;
    uint surface = own.surface;
    float depth_m = own.depth_m;
    Face face = own.face;
    vec3 point_m = own.point_m;
    Spot spot = spot_on(face, px, depth_m);

#if STYLE >= STYLE_TEXTURED
    vec4 paint = textured_color(face, spot);
#else
    vec4 paint = face_color(face);
#endif
#if WINDOWS
    vec4 window = inks.window * window_at(face, spot.point_m, spot.steps);
    paint = window + paint * (1.0 - window.a);
#endif
    paint = mix(highlighted(face, paint), tree_paint(surface, own_pixel, depth_m), bvec4(surface >= TREE));
#if COMPOSITED
    // The A-buffer has coloured the surfaces, and only lines and shadows are left to add.
    paint = vec4(0.0);
#endif
#if REGION == REGION_CUT
    // The rim of the cut is inked, as a section would be.
    vec2 inside_px = inside_region(px, point_m);
    paint = mix(paint, inks.line, 0.8 * float(inside_px.x > -1.5 * view.samples && inside_px.y > 0.0));
#endif
#if BLENDS
    vec2 cover = cover_at(face.building, px, point_m);
    cover.x = mix(cover.x, opacity_of_crown(surface), surface >= TREE);
#else
    vec2 cover = vec2(1.0);
#endif
    vec4 shadow = shadow_at(px);
#if TRANSITION
    mat2x4 weights = weights_at(own_pixel);
    shadow *= surface == 0 ? own_weight(weights) : 1.0;
#endif
    paint = mix(shadow, mix(inks.background * paint.a, paint, clearness(depth_m)), cover.x);
    // Selected and not weighed: the ground has no face, so its paint may be no number.
    paint = mix(shadow, paint, bvec4(surface != 0));
#if EDGES
    float own_depth_m = mix(ground_at(px).depth_m, depth_m, surface != 0);
    vec4 line = inks.line * edge_at(surface, face, cover, point_m, own_depth_m) * clearness(own_depth_m);
    paint = line + paint * (1.0 - line.a);
#endif
#if TRANSITION
    paint *= surface == 0 ? 1.0 : layering(weights, COMPOSITED != 0 ? 0.0 : paint.a);
#endif
    return paint;
}

void main() {
    const ivec2 PATCH_PX = ivec2(PATCH_WIDTH_PX, PATCH_HEIGHT_PX);
    const uvec2 PATCHES = uvec2(BLOCK_PX / PATCH_PX);
    uint count = FETCH(blocks, QUEUE_LENGTH).r;
    uint item = thread_index() / (PATCHES.x * PATCHES.y), place = thread_index() % (PATCHES.x * PATCHES.y);
    uint corner = FETCH(blocks, QUEUE_ITEMS + min(item, count - 1)).r;
    patch_corner = ivec2(corner & 0xffffu, corner >> 16) + ivec2(place % PATCHES.x, place / PATCHES.x) * PATCH_PX;
    [[unroll]] for (int at = 0; at < PATCH_PX.x * PATCH_PX.y; at++) {
        own_offset = ivec2(at % PATCH_PX.x, at / PATCH_PX.x);
        Seen own = seen_at(ivec2(0));
        vec4 paint = paint_of(own);
        vec4 under = linear_from_srgb(imageLoad(color, own.pixel));
        vec4 coded = srgb_from_linear(paint + under * (1.0 - paint.a));
        if (paint.a > 0.0 && own.pixel == patch_corner + own_offset && item < count) {
            imageStore(color, own.pixel, coded);
        }
    }
}
