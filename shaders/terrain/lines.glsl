// What contours and strokes share. A stroke is SEGMENTS + 1 items, each a point on screen, its depth
// and the stroke's width there.
#define SLOPE_LINES 0
#define HACHURES 1
#define LOOSE_LINES 2

layout(std140) uniform Lines {
    vec4 ink;
    // Towards the light.
    vec4 sun;
    // Rise over run that few of this terrain's slopes exceed.
    float steep_slope;
    float contour_m;
    float length_px;
} lines;
