#version 450
// In the manner of Lottes's FXAA: where brightness steps, a pixel is blended with its two
// neighbours along the step. It works on sRGB values as coded, which is how the eye judges a step.

layout(local_size_x = 8, local_size_y = 8) in;

uniform sampler2D picture;
layout(rgba8) writeonly uniform image2D color;

// Steps in brightness between these two are filtered in part.
const vec2 CONTRAST = vec2(0.03, 0.1);
// The most that the neighbours can weigh together.
const float STRENGTH = 0.6;

const int SIDE = SQUARE_PX + 2;
vec4 texels[SIDE][SIDE];

// Alpha makes a black silhouette count.
float brightness(int x, int y) {
    return texels[y][x].g + 0.25 * texels[y][x].a;
}

vec4 filtered(int x, int y) {
    float middle = brightness(x, y);
    // The neighbours in the row, in the column and on the two diagonals. Brightness changes least
    // along an edge.
    vec4 ends_a = vec4(brightness(x - 1, y), brightness(x, y - 1), brightness(x - 1, y - 1), brightness(x + 1, y - 1));
    vec4 ends_b = vec4(brightness(x + 1, y), brightness(x, y + 1), brightness(x + 1, y + 1), brightness(x - 1, y + 1));
    vec2 bends = abs(ends_a.xy - middle) + abs(ends_b.xy - middle);
    bool is_level = bends.x + 0.5 * abs(ends_a.z + ends_b.w - ends_a.w - ends_b.z) < bends.y + 0.5 * abs(ends_a.z + ends_a.w - ends_b.z - ends_b.w);
    vec4 neighbours = is_level ? texels[y][x - 1] + texels[y][x + 1] : texels[y - 1][x] + texels[y + 1][x];
    return mix(texels[y][x], 0.5 * neighbours, STRENGTH * smoothstep(CONTRAST.x, CONTRAST.y, max(bends.x, bends.y)));
}

void main() {
    ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * SQUARE_PX;
    ivec2 size = textureSize(picture, 0);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            texels[y][x] = texelFetch(picture, clamp(corner + ivec2(x, y) - 1, ivec2(0), size - 1), 0);
        }
    }
    for (int y = 0; y < SQUARE_PX; y++) {
        for (int x = 0; x < SQUARE_PX; x++) {
            if (all(lessThan(corner + ivec2(x, y), size))) {
                imageStore(color, corner + ivec2(x, y), filtered(x + 1, y + 1));
            }
        }
    }
}
