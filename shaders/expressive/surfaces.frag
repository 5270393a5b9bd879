#version 450
// Notes which face is nearest. `shade.comp` colours each pixel once, afterwards.
#include "expressive/veil.glsl"

layout(location = 0) flat in uint surface;
#if DISCARDS
layout(location = 1) flat in uint object;
#endif
layout(location = 0) out uint nearest;

void main() {
#if DISCARDS
    if (!is_in_share(cover_of_fragment(object, gl_FragCoord.xyz))) {
        discard;
    }
#endif
    nearest = surface;
}
