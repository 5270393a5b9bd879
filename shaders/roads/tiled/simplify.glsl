// A stroke is a run of the network's segments, with the nodes between them left out.
#include "roads/network.glsl"

// Whether the segment's first node is needed at the tolerance.
bool is_kept(uvec4 segment) {
#if SIMPLIFIES
    uint code = segment.w >> 8 & 0xffu;
    float error_m = exp2(float(code) / 8.0 - 12.0);
    return code == 0xffu || error_m > roads.tolerance_m * (TILTED != 0 ? project(node_m(segment.x)).z : 1.0);
#else
    return true;
#endif
}

// The last segment of the stroke that starts with `first`, which is segment number `index`.
uvec4 last_of_stroke(uvec4 first, uint index) {
    uvec4 last = first;
#if SIMPLIFIES
    // A road's first node is always kept, as are enough others to keep this walk short.
    while (++index < roads.segment_count) {
        uvec4 next = FETCH(segments, index);
        if (is_kept(next)) {
            break;
        }
        last = next;
    }
#endif
    return last;
}
