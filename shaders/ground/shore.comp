#version 450
// Seeds a texel with the middle of the shore that runs through its block of the plan.
#include "ground/waterlines.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(rgba32f) writeonly uniform image2D seeds;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    vec2 middle_m = squares.at[0].xy + (vec2(texel) + waterlines.crops.xy + 0.5) * BLOCK * squares.at[0].z;
    vec2 room_m = min(middle_m - waterlines.mapped_m.xy, waterlines.mapped_m.zw - middle_m);
    bool is_wet[BLOCK + 1][BLOCK + 1], has_sea = false;
    for (int y = 0; y <= BLOCK; y++) {
        for (int x = 0; x <= BLOCK; x++) {
            uint kind = kind_in_near(texel * BLOCK + ivec2(x, y));
            is_wet[y][x] = kind <= AREA_WATER;
            has_sea = has_sea || kind == AREA_SEA;
        }
    }
    vec3 sum = vec3(0.0);
    for (int y = 0; y < BLOCK; y++) {
        for (int x = 0; x < BLOCK; x++) {
            sum += float(is_wet[y][x] != is_wet[y][x + 1]) * vec3(x + 1.0, y + 0.5, 1.0) + float(is_wet[y][x] != is_wet[y + 1][x]) * vec3(x + 0.5, y + 1.0, 1.0);
        }
    }
    bool is_shore = sum.z > 0.0 && (!has_sea || min(room_m.x, room_m.y) > BLOCK * squares.at[0].z);
    imageStore(seeds, texel, is_shore ? vec4(vec2(texel) + sum.xy / (sum.z * BLOCK), 0.0, 1.0) : vec4(0.0));
}
