#version 450
// Notes which face is nearest. `shade.comp` colours each pixel once, afterwards.

layout(location = 0) flat in uint surface;
layout(location = 0) out uint nearest;

void main() {
    nearest = surface;
}
