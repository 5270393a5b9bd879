// What a fence's fragments are given.
#include "space.glsl"

layout(std140) uniform Fence {
    float least_height_m;
    // Above everything in the scene.
    float top_m;
    float opacity;
} fence;

#define PANEL                                                  \
    Panel {                                                    \
        /* Above the ground, and below the top of the fence */ \
        vec2 heights_m;                                        \
        flat vec4 color;                                       \
        flat uint piece;                                       \
        flat uint route;                                       \
    }
