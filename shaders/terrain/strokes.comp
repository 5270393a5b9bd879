#version 450
// Traces a stroke up and down the slope from each point.
#include "scatter.glsl"
#include "terrain/lines.glsl"

// Rise over run to the east and to the north, for each sample.
uniform sampler2D slopes;

// In units of the steep slope. Detail finer than a few pixels is left out.
vec2 slope_at(vec2 point_m, float m_per_px) {
    vec2 place = grid_place(point_m);
    vec2 slope = textureLod(slopes, (place + 0.5) / vec2(terrain.last_sample + 1), log2(7.0 * m_per_px / terrain.cell_m)).xy;
    return place == clamp(place, vec2(0.0), vec2(terrain.last_sample)) ? slope / lines.steep_slope : vec2(0.0);
}

// From 0 in full light to 1 in full shade.
float shade_of(vec2 slope) {
    return clamp(0.75 - dot(normalize(vec3(-0.9 * slope, 1.0)), lines.sun.xyz) / lines.sun.z * 0.6 + 0.15, 0.0, 1.0);
}

// In the image's pixels. Level ground has none.
float width_of(vec2 slope) {
    float steepness = length(slope), shade = shade_of(slope);
#if STROKE == SLOPE_LINES
    float width_px = 0.3 + 0.55 * min(steepness, 1.3);
#elif STROKE == HACHURES
    float width_px = 0.15 + 2.6 * shade * shade;
#else
    float width_px = 1.7 * smoothstep(0.2, 0.6, shade);
#endif
    return width_px * smoothstep(0.06, 0.22, steepness);
}

void main() {
    Point point;
    if (!find_point(point)) {
        return;
    }
    float m_per_px = m_per_px_at(depth_of(point.place_m)) * view.samples;
    vec2 first = slope_at(point.place_m.xy, m_per_px);
    // How much screen a piece of the map takes here.
    float facing = -dot(vec3(-first * lines.steep_slope * terrain.exaggeration, 1.0), normalize(sight_to(point.place_m)));
    float shown = presence_of(point, facing) * clearness(depth_of(point.place_m));
    int item = shown * width_of(first) > 0.0 ? add_item() : -1;
    if (item < 0) {
        return;
    }
    vec4 random = random4(point.seed, 6u);
    float step_m = lines.length_px / view.samples * m_per_px * (1.0 + 0.25 * random.x) / SEGMENTS;
    for (int side = -1; side <= 1; side += 2) {
        vec2 at_m = point.place_m.xy, slope = first, way = normalize(first);
        for (int taken = 0; taken <= SEGMENTS / 2; taken++) {
            vec3 place_m = vec3(at_m, height_at(at_m)), projected = project(place_m);
            float taper = 1.0 - (STROKE == HACHURES ? 0.6 : 0.9) * pow(2.0 * taken / SEGMENTS, 2.0);
            float width_px = projected.z > 0.0 ? shown * taper * width_of(slope) * view.samples : 0.0;
            items.at[item + SEGMENTS / 2 + side * taken] = vec4(projected.xy / max(projected.z, 1e-3), depth_of(place_m), width_px);

            // A stroke ends at a ridge or a valley floor, where the slope turns against it.
            vec2 ahead = slope_at(at_m + 0.5 * side * step_m * way, m_per_px);
            float onward = smoothstep(0.0, 0.6, dot(normalize(ahead + 1e-9), way));
            way = normalize(mix(way, normalize(ahead + 1e-9), onward));
            float wobble = STROKE == LOOSE_LINES ? 0.3 * sin(1.3 * side * taken + 3.0 * random.y) + 0.25 * random.z : 0.0;
            at_m += side * step_m * onward * (way + wobble * perpendicular(way));
            slope = slope_at(at_m, m_per_px);
        }
    }
}
