#version 450
// One turn of the ping-pong buffer: the nearer of two trees wins, and the styles of one tree add up.
#include "expressive/foliage.glsl"
#include "abstraction/weights.glsl"

uniform usampler2D surfaces;
uniform sampler2D trees_depths;
uniform sampler2D earlier;
uniform sampler2D earlier_depths;

layout(location = 0) out vec4 color;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    uint surface = texelFetch(surfaces, pixel, 0).r;
    vec2 nearness = vec2(texelFetch(trees_depths, pixel, 0).r, texelFetch(earlier_depths, pixel, 0).r);
    float depth_m = depth_from_nearness(nearness.x);
    vec4 paint = mix(inks.background, tree_paint(surface, pixel, depth_m), clearness(depth_m));
    paint *= own_weight(weights_on_tree(surface, uint(is_sprite(surface))));
    color = (surface >= TREE && nearness.x >= nearness.y ? paint : vec4(0.0)) + texelFetch(earlier, pixel, 0) * float(nearness.y >= nearness.x);
    gl_FragDepth = max(nearness.x, nearness.y);
}
