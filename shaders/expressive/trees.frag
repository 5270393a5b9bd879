#version 450
// Draws a crown with a scalloped outline, lit as a ball, and writes its tone for `shade.comp`.
// A translucent one is coloured here.
#define COVERS_TREES
#ifdef EMIT
#include "transparency/fragment.glsl"
#else
layout(location = 0) out uint nearest;
#endif
#include "expressive/crowns.glsl"

layout(location = 0) in Card {
    vec2 place;
    flat vec2 foot;
    flat float radius_px;
    flat uint tree_index;
    flat uint marks;
} card;

const float OUTLINE_PX = 0.8;
const float TRUNK = 0.07;

// Humps from 0 to 1 with cusps between them, one for each whole number.
float scallops(float turns) {
    float along = 2.0 * fract(turns) - 1.0;
    return 1.0 - along * along;
}

// How far inside the crown's outline a place is, in crown radii.
float inside_crown(vec2 place, vec4 random) {
    float diamond = place.x / (abs(place.x) + abs(place.y) + 1e-6);
    float turns = place.y < 0.0 ? 0.75 + 0.25 * diamond : 0.25 - 0.25 * diamond;
    float round = 0.9 + 0.11 * scallops(9.0 * turns + random.x) + 0.07 * scallops(4.0 * turns + random.y) - length(place);
    float tiers = 0.5 * (1.1 - place.y) * (1.0 - 0.25 * fract(1.5 * place.y + 0.5));
    float pointed = min(0.85 * (tiers - abs(place.x)), place.y + 1.0);
    return is_conifer(card.marks) && card.foot.y > 0.4 ? pointed : round;
}

void main() {
    vec4 random = random4(card.tree_index, 1u);
    float inside = inside_crown(card.place, random);
    bool is_trunk = abs(card.place.x) < TRUNK && card.place.y < 0.0 && card.place.y > card.foot.x;
    vec2 cover = cover_of_fragment(object_of_tree(card.tree_index), gl_FragCoord.xyz);
    if ((inside < 0.0 && !is_trunk) || !is_in_share(cover)) {
        discard;
    }
    vec3 right = normalize(view.ray_origin[0] + view.ray_direction[0]);
    vec3 up = cross(right, view.forward.xyz);
    vec3 normal = right * card.place.x + up * card.place.y - view.forward.xyz * sqrt(max(1.0 - dot(card.place, card.place), 0.0));
    float light = dot(normal, city.sun.xyz) + 0.16 * scallops(2.1 * card.place.y + 0.7 * card.place.x + random.z);
    uint tone = light > 0.78 ? 0 : light > 0.25 ? 1 : 2;
    // A small crown would be all outline.
    bool is_outline = inside * card.radius_px < OUTLINE_PX * smoothstep(1.0, 7.0, card.radius_px);
    float opacity = is_outline ? cover.y : cover.x;
    uint surface = crown_surface(card.marks, is_outline ? TREE_OUTLINE : tone, opacity, 0);
#ifdef EMIT
    vec4 paint = mix(inks.background, crown_color(surface), clearness(depth_from_nearness(gl_FragCoord.z))) * opacity;
#if TRANSITION
    paint *= layering(weights_on_tree(surface, ALONE), paint.a);
#endif
    emit(paint);
#else
    nearest = surface;
#endif
}
