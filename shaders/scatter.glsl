// A thread for each cell of one level. The shader that includes this calls `find_point`, and
// `add_item` for what it wants drawn there.
#include "ground.glsl"
#include "hash.glsl"
#include "terrain/heights.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

layout(std140) uniform Scatter {
    ivec2 first_cell;
    int level;
    float spacing_px;
    float reach_px;
} scatter;

layout(std430) buffer Drawn { uint at[]; } drawn;
layout(std430) buffer Items { vec4 at[]; } items;

// How many levels a point is followed up, which is how far it can be thinned.
const int MOST_RANK = 4;

struct Point {
    vec3 place_m;
    vec2 px;
    // The same at every level.
    uint seed;
    // How many more times the spacing can double before the point has faded out.
    float doublings_left;
};

// Mostly the quarter towards the middle of the cell above, which keeps points apart.
ivec2 chosen_quarter(ivec2 cell, int level) {
    uint bits = hash(hash(hash(uint(level), uint(cell.x)), uint(cell.y)), 0u);
    return 2 * cell + (~cell & 1 ^ ivec2(lessThan(uvec2(bits, bits >> 8) & 0xffu, uvec2(22))));
}

// False if this thread's point is another level's to draw, or out of view.
bool find_point(out Point point) {
    ivec2 cell = scatter.first_cell + ivec2(gl_GlobalInvocationID.xy), finest = cell;
    for (int level = scatter.level; level > 0; level--) {
        finest = chosen_quarter(finest, level);
    }
    int rank = 0;
    for (int above = 1; above <= MOST_RANK; above++) {
        rank += int(rank == above - 1 && chosen_quarter(cell >> above, scatter.level + above) == cell >> above - 1);
    }
    vec2 point_m = ground_from_fixed(uvec2(finest));
    point.place_m = vec3(point_m, height_at(point_m));
    vec3 projected = project(point.place_m);
    point.px = projected.xy / projected.z;
    point.seed = hash(hash(9u, uint(finest.x)), uint(finest.y));
    float excess = log2(scatter.spacing_px * max(m_per_px_at(depth_of(point.place_m)), 1e-12) / anchor.unit_m) - float(scatter.level);
    point.doublings_left = float(rank + 1) - excess;
    bool is_own = !is_perspective() || (excess >= 0.0 && excess < 1.0);
    return is_own && scatter.level >= 0 && point.px == clamp(point.px, vec2(-scatter.reach_px), view.size_px + scatter.reach_px);
}

// From 1 to 0 as a point gives way, where only `density` of the usual number are wanted on the ground.
// Each has a moment of its own for that, so few are half gone at any time.
float presence_of(Point point, float density) {
    const float FADE = 0.12;
    float left = point.doublings_left + 0.5 * log2(clamp(density, 1e-6, 1.0));
    return clamp((left - (1.0 - FADE) * float(point.seed & 0xffu) / 256.0) / FADE, 0.0, 1.0);
}

// Where the item's texels go, or -1 if there is no room.
int add_item() {
    uint place = atomicAdd(drawn.at[0], uint(ITEM_VERTICES)) / ITEM_VERTICES * ITEM_TEXELS;
    drawn.at[1] = 1;
    return place + ITEM_TEXELS <= items.at.length() ? int(place) : -1;
}
