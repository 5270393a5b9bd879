#version 450
// A pixel is in shadow or it is not, so shadows do not darken where they overlap.

layout(location = 0) in vec2 place;
layout(location = 0) out float shadow;

void main() {
    shadow = OF_TREES != 0 ? step(dot(place, place), 1.0) : 1.0;
}
