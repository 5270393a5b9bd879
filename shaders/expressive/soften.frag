#version 450
// One direction of a binomial blur.

uniform sampler2D mask;

layout(location = 0) out float softened;

const float WEIGHTS[7] = float[](1.0, 6.0, 15.0, 20.0, 15.0, 6.0, 1.0);

void main() {
    ivec2 step = ivec2(1 - VERTICAL, VERTICAL);
    float sum = 0.0;
    for (int tap = 0; tap < 7; tap++) {
        ivec2 texel = clamp(ivec2(gl_FragCoord.xy) + (tap - 3) * step, ivec2(0), textureSize(mask, 0) - 1);
        sum += WEIGHTS[tap] * texelFetch(mask, texel, 0).r;
    }
    softened = sum / 64.0;
}
