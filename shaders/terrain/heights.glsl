// The terrain's samples, in ground coordinates.
#ifndef HEIGHTS_GLSL
#define HEIGHTS_GLSL
#include "space.glsl"

#if TERRAIN
uniform sampler2D heights;

layout(std140) uniform Terrain {
    // The sample nearest the camera's centre, and where that is. Samples are counted from it as
    // integers, so that no precision is lost far from the map's origin.
    ivec2 center_sample;
    vec2 center_sample_m;
    ivec2 last_sample;
    float cell_m;
    float exaggeration;
    // Both are exaggerated: the height of the camera's centre, and the plinth's foot above that.
    float center_height_m;
    float foot_m;
} terrain;

float exaggerated_m(float true_height_m) {
    return true_height_m * terrain.exaggeration - terrain.center_height_m;
}

float sample_m(ivec2 place) {
    return texelFetch(heights, place, 0).r;
}

vec3 sample_point_m(ivec2 place) {
    return vec3(vec2(place - terrain.center_sample) * terrain.cell_m + terrain.center_sample_m, exaggerated_m(sample_m(place)));
}

// A point's place in the grid of samples.
vec2 grid_place(vec2 point_m) {
    return (point_m - terrain.center_sample_m) / terrain.cell_m + vec2(terrain.center_sample);
}

// On the finest mesh, as `Terrain::height_at`.
float true_height_at(vec2 point_m) {
    vec2 place = clamp(grid_place(point_m), vec2(0.0), vec2(terrain.last_sample));
    ivec2 cell = min(ivec2(place), terrain.last_sample - 1);
    vec2 share = place - vec2(cell);
    int is_east = int(share.x > share.y);
    vec3 corners = vec3(sample_m(cell), sample_m(cell + ivec2(is_east, 1 - is_east)), sample_m(cell + 1));
    return corners.x + dot(corners.yz - corners.xy, vec2(max(share.x, share.y), min(share.x, share.y)));
}

float height_at(vec2 point_m) {
    return exaggerated_m(true_height_at(point_m));
}
#else
float height_at(vec2 point_m) {
    return 0.0;
}
#endif

#endif
