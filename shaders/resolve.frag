#version 450
// Averages each pixel's samples, in linear light.

uniform sampler2D samples;

layout(location = 0) out vec4 color;

void main() {
    vec4 sum = vec4(0.0);
    for (int index = 0; index < SAMPLES * SAMPLES; index++) {
        sum += texelFetch(samples, ivec2(gl_FragCoord.xy) * SAMPLES + ivec2(index % SAMPLES, index / SAMPLES), 0);
    }
    color = sum / float(SAMPLES * SAMPLES);
}
