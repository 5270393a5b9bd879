#version 450
// One point for each segment (section 5.1).
#include "roads/network.glsl"

layout(location = 0) out Point {
    vec4 nodes_m;
    float length_m;
    uint ends;
    uint layer;
} point;

void main() {
    uvec4 segment = FETCH(segments, gl_VertexIndex);
    point.nodes_m = vec4(node_m(segment.x), node_m(segment.x + 1));
    point.length_m = uintBitsToFloat(segment.y);
    point.ends = segment.z;
    point.layer = layer_of(segment, gl_VertexIndex);
    gl_PointSize = 1.0;
}
