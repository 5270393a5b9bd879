// How buildings and their shadows meet the terrain. `footing.rs` measures the ground under them.

VEC4S(footings);
UVEC2S(stances);

// A vertex is at its height above the base, or at the foot of a wall, or on a stroke along the ground.
const uint ON_BASE = 0;
const uint IN_GROUND = 1;
const uint ON_GROUND = 2;

// Down a slope as steep as the sun a shadow would never end, so it ends at this many times its
// length on level ground.
const int LONGEST_SHADOW = 4;

// The level that a building's heights count from.
float base_of(uint building) {
    vec4 footing = FETCH(footings, building);
    return max(exaggerated_m(footing.y), exaggerated_m(footing.z) - footing.w * city.height_scales.x);
}

// How far the mesh that is drawn may lie under the samples.
float skirt_at(vec3 point_m) {
    return city.skirt_px * m_per_px_at(max(depth_of(point_m), 0.0));
}

// Moves a vertex from level ground to the terrain.
vec3 stood(uint index, vec3 point_m) {
    uvec2 stance = FETCH(stances, index).xy;
    uint kind = stance.x & 3u;
    vec3 ground_m = vec3(point_m.xy, exaggerated_m(uintBitsToFloat(stance.y)));
    float lifted_m = point_m.z + base_of(stance.x >> 2);
    float lowered_m = min(lifted_m, ground_m.z) - (kind == IN_GROUND ? skirt_at(ground_m) : 0.0);
    return vec3(point_m.xy, kind == ON_BASE ? lifted_m : lowered_m);
}

float clearance_after(vec3 point_m, float drop_m) {
    return point_m.z - drop_m - height_at(point_m.xy + drop_m * city.shadow_per_m);
}

// Steps along the sun's ray until it is under the ground, and closes in by false position, which
// is exact on an even slope.
vec3 shadow_of(vec3 point_m) {
    const int REFINEMENTS = 2;
    float step_m = max(clearance_after(point_m, 0.0), 0.0);
    // Each is a drop, and the clearance after it.
    vec2 over = vec2(0.0, step_m), under = over;
    for (int steps = 1; steps <= LONGEST_SHADOW && under.y > 0.0; steps++) {
        over = under;
        under = vec2(steps * step_m, clearance_after(point_m, steps * step_m));
    }
    vec2 found = under;
    for (int turn = 0; turn < REFINEMENTS && under.y < 0.0; turn++) {
        found.x = mix(over.x, under.x, over.y / (over.y - under.y));
        found.y = clearance_after(point_m, found.x);
        over = found.y > 0.0 ? found : over;
        under = found.y > 0.0 ? under : found;
    }
    vec2 landing_m = point_m.xy + found.x * city.shadow_per_m;
    return vec3(landing_m, height_at(landing_m));
}
