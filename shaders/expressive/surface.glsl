// A pixel of the surface image is 0, or 1 + a face's index, or the top bit and a tree's look. From the
// lowest bit up that is its tone (2 bits), what varies it (6), how far it has faded (7), for sprites
// their light (7), whether it is a conifer (1) and its interest (8).
#ifndef SURFACE_GLSL
#define SURFACE_GLSL

const uint TREE = 1u << 31;
const uint TREE_OUTLINE = 3;

bool is_face(uint surface) {
    return surface != 0 && surface < TREE;
}

// `marks` is from `marks_of_tree`.
uint crown_surface(uint marks, uint tone, float opacity, uint light) {
    return TREE | marks | tone | uint(127.0 * (1.0 - opacity) + 0.5) << 8 | light << 15;
}

// From -0.5 to 0.5.
float variation_of_crown(uint surface) {
    return float(surface >> 2 & 0x3fu) / 63.0 - 0.5;
}

float opacity_of_crown(uint surface) {
    return 1.0 - float(surface >> 8 & 0x7fu) / 127.0;
}

float light_of_crown(uint surface) {
    return float(surface >> 15 & 0x7fu) / 127.0;
}

bool is_sprite(uint surface) {
    return light_of_crown(surface) > 0.0;
}

bool is_conifer(uint surface) {
    return (surface >> 22 & 1u) != 0;
}

float interest_of_crown(uint surface) {
    return float(surface >> 23 & 0xffu) / 255.0;
}

#endif
