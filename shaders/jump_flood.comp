#version 450
// One step: a texel takes the nearest of the seeds known to itself and to eight others.

layout(local_size_x = 8, local_size_y = 8) in;

layout(std140) uniform Jump {
    int texels;
} jump;

uniform sampler2D source;
layout(rgba32f) writeonly uniform image2D target;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy), last = textureSize(source, 0) - 1;
    vec4 best = vec4(0.0);
    float least = 1e30;
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            vec4 seed = texelFetch(source, clamp(texel + ivec2(x, y) * jump.texels, ivec2(0), last), 0);
            vec2 offset = seed.xy - vec2(texel) - 0.5;
            float square = seed.w > 0.0 ? dot(offset, offset) : 1e30;
            best = mix(best, seed, bvec4(square < least));
            least = min(least, square);
        }
    }
    if (all(lessThanEqual(texel, last))) {
        imageStore(target, texel, best);
    }
}
