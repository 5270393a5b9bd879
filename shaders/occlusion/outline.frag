#version 450

layout(location = 0) in Disc {
    vec2 place;
    flat vec4 color;
} disc;

layout(location = 0) out vec4 color;

// Discs overlap many times, so an outline is opaque whatever its route is.
void main() {
    if (dot(disc.place, disc.place) > 1.0 || disc.color.a == 0.0) {
        discard;
    }
    color = disc.color / disc.color.a;
}
