#version 450

uniform sampler2D weighted;

layout(location = 0) out vec4 blurred;

void main() {
    ivec2 last = textureSize(weighted, 0) - 1;
    vec4 sum = vec4(0.0);
    float total = 0.0;
    for (int tap = -RADIUS; tap <= RADIUS; tap++) {
        float weight = exp(-3.0 * float(tap * tap) / float(RADIUS * RADIUS));
        sum += weight * texelFetch(weighted, clamp(ivec2(gl_FragCoord.xy) + tap * ivec2(1 - VERTICAL, VERTICAL), ivec2(0), last), 0);
        total += weight;
    }
    blurred = sum / total;
}
