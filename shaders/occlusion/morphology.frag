#version 450
// Dilates or erodes a mask along its rows or its columns.

uniform sampler2D mask;

layout(location = 0) out float result;

void main() {
    ivec2 last = textureSize(mask, 0) - 1;
    float found = float(ERODES);
    for (int offset = -RADIUS_PX; offset <= RADIUS_PX && found == float(ERODES); offset++) {
        found = texelFetch(mask, clamp(ivec2(gl_FragCoord.xy) + offset * ivec2(1 - VERTICAL, VERTICAL), ivec2(0), last), 0).r;
    }
    result = found;
}
