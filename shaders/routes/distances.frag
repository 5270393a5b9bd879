#version 450
// Black on a route, and white where the field ends.
#include "routes/field.glsl"

layout(location = 0) out float shade;

void main() {
    shade = nearest_route(gl_FragCoord.xy).distance_px / (field.border * field.texel_px);
}
