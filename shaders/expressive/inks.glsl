// The colours of a frame: linear, and premultiplied.
#ifndef INKS_GLSL
#define INKS_GLSL

layout(std140) uniform Inks {
    // Tones are light, middle and dark.
    vec4 walls[3];
    vec4 flat_roof;
    vec4 roofs[3];
    vec4 landmark_roofs[3];
    vec4 crowns[3];
    // For faces towards east, west, north, south, up and down.
    vec4 cube[6];
    // Generic objects, by kind.
    vec4 structures[5];
    vec4 line;
    vec4 window;
    vec4 shadow;
    vec4 background;
    // The camera's centre within a period of the hatching.
    float hatch_origin_m;
    float tagged_share;
    // Of abstracted textures.
    float outlines;
    float coarseness;
    // The step in depth that gets a line in a crown of sprites.
    float silhouette_m;
} inks;

// Neighbouring pixels differ, so all three are read and one is picked without a branch.
vec4 pick_tone(vec4 light, vec4 middle, vec4 dark, uint tone) {
    return mix(mix(dark, middle, bvec4(tone == 1)), light, bvec4(tone == 0));
}

#define TONE(tones, tone) pick_tone(tones[0], tones[1], tones[2], tone)

#endif
