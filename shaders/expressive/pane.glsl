// What a translucent face's fragments are given. Its colours have the haze in them.
#define PANE                                                                            \
    Pane {                                                                              \
        /* From each side, as a share of the triangle; far off if that is no crease. */ \
        vec3 from_sides;                                                                \
        vec4 color;                                                                     \
        vec4 line;                                                                      \
        flat float line_px;                                                             \
        flat vec2 cover;                                                                \
        flat uint face;                                                                 \
        flat uint object;                                                               \
    }
