// A tree of point sprites: its trunk, the core of its crown, and up to thirty clumps of leaves.
#include "expressive/city.glsl"

const uint SPRITE_BITS = 5;
const uint TRUNK = 0;
const uint CORE = 1;

// It grows smoothly with the crown's size on screen, and the last clump is only partly grown.
float sprite_count(Tree tree) {
    float radius_px = tree.radius_m / (m_per_px_at(depth_of(crown_center_m(tree))) * view.samples);
    return 2.0 + clamp(4.0 * (radius_px - 2.0), 0.0, 30.0);
}

#define SPRITE                                                         \
    Sprite {                                                           \
        /* Within the unit circle is leaf; y is up. */                 \
        vec2 place;                                                    \
        /* How much sun it gets in its middle, and how that changes. */ \
        flat vec3 light;                                               \
        flat uint item;                                                \
        flat uint marks;                                               \
        flat float raggedness;                                         \
        flat uint is_pointed;                                          \
    }
