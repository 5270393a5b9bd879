// What every pass of the technique knows about the frame.
#ifndef FRAME_GLSL
#define FRAME_GLSL
#include "arrays.glsl"
#include "ground.glsl"

const uint MOST_LAYERS = 64;
const uint NO_LAYER = 255;
// The nine classes and the route.
const uint CLASSES = 10;

layout(std140) uniform Roads {
    // The camera's centre in the wobble's lattice.
    vec2 wobble_origin;
    float wobble_cell_m;
    uint segment_count;
    uint layer_count;
    uint route_layer;
} roads;

// A class at one height. Layers are composited in order, a stratum at a time.
struct Layer {
    uint class_index;
    uint stratum;
    // Of the whole stratum.
    float opacity;
    // The widest that the class can be in this frame, as half a width, and how far it can wobble.
    float reach_m;
    float reach_px;
    float wobble_px;
};

layout(std140) uniform Layers {
    Layer at[MOST_LAYERS];
} layers;

#endif
