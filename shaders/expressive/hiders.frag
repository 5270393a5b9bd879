#version 450
// The farthest of each square of the depth buffer.

uniform sampler2D depths;

layout(location = 0) out float farthest;

void main() {
    ivec2 last = textureSize(depths, 0) - 1;
    ivec2 corner = ivec2(gl_FragCoord.xy) * HIDER_PX;
    float least = 1.0;
    for (int row = 0; row < HIDER_PX && least > 0.0; row++) {
        for (int column = 0; column < HIDER_PX; column++) {
            least = min(least, texelFetch(depths, min(corner + ivec2(column, row), last), 0).r);
        }
    }
    farthest = least;
}
