// How far the faces and lines of an object show, once its own opacity and a veil have been applied.
// An object is a block, a building or a tree. `veil.rs` says what the macros mean.
#ifndef VEIL_GLSL
#define VEIL_GLSL
#include "arrays.glsl"
#include "space.glsl"
#include "abstraction/staging.glsl"

#define SHARE_NEAREST 0
#define SHARE_SOLID 1
#define SHARE_GLASS 2

#define REGION_NEAR 1
#define REGION_CUT 2
#define REGION_GHOST 3

#ifndef SHADOWS
#define SHADOWS 0
#endif

// Whether fragments of one object differ in being drawn at all.
#define DISCARDS (REGION == REGION_CUT || (REGION == REGION_NEAR && SHARE == SHARE_SOLID))
#define LOWERS (FLATTENS || SHRINKS)
#define BLENDS (VEILED && SHARE == SHARE_NEAREST)

layout(std140) uniform Veil {
    float opacity;
    float edges;
    float radius_px;
    float falloff_px;
    uint first_tree;
} veil;

// Its own opacity, negative if it is highlighted, and its height, for each block and building.
UINTS(objects);
UINTS(occluders);
// The object of each vertex.
UINTS(owners);

// An object that is flattened is down when it has given way this far, and then fades.
const float FLAT_AMOUNT = 0.8;

float amount_of(uint object) {
#if BY_OBJECT
    return uintBitsToFloat(FETCH(occluders, object).r);
#else
    return 1.0;
#endif
}

float sinking_of(uint object) {
    return FLATTENS != 0 ? min(amount_of(object) / FLAT_AMOUNT, 1.0) : 0.0;
}

// Of a building, which a transition may lower too.
float flatness_of(uint object) {
#if SHRINKS
    return max(sinking_of(object), 1.0 - stature_of(object).x);
#else
    return sinking_of(object);
#endif
}

#if REGION
#include "routes/field.glsl"

// How far a point is inside the region, in pixels: from its rim, and in front of the route.
vec2 inside_region(vec2 px, vec3 point_m) {
    Nearest route = nearest_route(px);
    float ahead_px = (route.range_m - range_of(point_m)) / m_per_px_at(depth_of(point_m));
    return vec2(veil.radius_px - route.distance_px, ahead_px);
}
#endif

// Whether anything within a circle on screen may be in the region.
bool may_touch_region(vec2 center_px, float radius_px) {
#if REGION
    // As `Region::MARGIN_PX`, less a ghost's rim.
    const float KNOWN_PX = 26.0;
    return radius_px > KNOWN_PX * view.samples || nearest_route(center_px).distance_px < veil.radius_px + radius_px + 6.0 * view.samples;
#else
    return true;
#endif
}

// The opacity of an object's faces and that of its lines, at a place that gives way by `here`.
vec2 cover_with(uint object, float here) {
#if VEILED
#ifdef COVERS_TREES
    float own = 1.0;
#else
    float own = abs(unpackHalf2x16(FETCH(objects, object).r).x);
#if TRANSITION
    own *= stature_of(object).y;
#endif
#endif
    float amount = here * (FLATTENS != 0 ? smoothstep(FLAT_AMOUNT, 1.0, amount_of(object)) : amount_of(object));
    float lost = amount * (1.0 - veil.opacity);
    return vec2(own, min(2.0 * own, 1.0)) * (1.0 - lost * vec2(1.0, 1.0 - veil.edges));
#else
    return vec2(1.0);
#endif
}

vec2 cover_at(uint object, vec2 px, vec3 point_m) {
#if REGION == REGION_NEAR
    return cover_with(object, smoothstep(0.0, veil.falloff_px, inside_region(px, point_m).x));
#elif REGION == REGION_CUT
    return cover_with(object, float(all(greaterThan(inside_region(px, point_m), vec2(0.0)))));
#elif REGION == REGION_GHOST
    // It reaches a little past the cut, to cover the lines along that.
    float rim_px = 3.0 * view.samples;
    vec2 inside_px = inside_region(px, point_m);
    vec2 amounts = smoothstep(vec2(0.0), vec2(veil.falloff_px, rim_px), inside_px);
    return cover_with(object, amounts.x * amounts.y) * float(all(greaterThan(inside_px, vec2(-rim_px))));
#else
    return cover_with(object, 1.0);
#endif
}

vec2 cover_of_fragment(uint object, vec3 fragment) {
    return cover_at(object, fragment.xy, point_at(fragment.xy, depth_from_nearness(fragment.z)));
}

bool shows(vec2 cover) {
    return max(cover.x, cover.y) > 0.0;
}

bool is_in_share(vec2 cover) {
    return SHARE == SHARE_SOLID ? cover.x >= 1.0 : shows(cover) && (SHARE == SHARE_NEAREST || cover.x < 1.0);
}

// Whether any fragment of an object within a rectangle of the screen may be drawn.
bool may_be_in_share(uint object, vec2 low_px, vec2 high_px) {
    vec2 outside = cover_with(object, float(REGION == 0));
#if SHADOWS
    return shows(outside);
#elif defined(FOR_SUN) && FOR_SUN
    return outside.x > 0.5;
#else
    bool is_near = may_touch_region(0.5 * (low_px + high_px), 0.5 * distance(low_px, high_px));
    return REGION == REGION_GHOST ? is_near && shows(outside) : is_in_share(outside) || (REGION == REGION_NEAR && is_near && is_in_share(cover_with(object, 0.5)));
#endif
}

uint owner_of(uint vertex) {
#if VEILED
    return FETCH(owners, vertex).r;
#else
    return 0;
#endif
}

uint object_of_tree(uint tree) {
#if VEILED
    return veil.first_tree + tree;
#else
    return 0;
#endif
}

#endif
