#version 450
// Keeps a fence's fragment if the fence is hidden there and not in the next cell, or the reverse.
#include "occlusion/outline.glsl"
#include "occlusion/panel.glsl"
#include "transparency/k_buffer.glsl"

layout(location = 0) in PANEL panel;
layout(location = 0) out float fence_shade;

// The counts of the draw of the discs.
layout(std430) buffer Drawn { uint at[]; } drawn;
layout(std430) buffer Marks { uvec4 at[]; } marks;

// A fence that is seen edge-on is not carried on to the next cell at its full slope, where it would
// run into the walls beside it.
const float STEEPEST = 3.0;
// So near to its foot, a fence on a terrain may be under the ground.
const float FOOT_PX = TERRAIN != 0 ? 2.0 : 0.0;

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy);
    vec2 px = middle_px(cell);
    float nearness = gl_FragCoord.z, unit = nearness_per_cell(nearness);
    vec2 slopes = clamp(vec2(dFdx(nearness), dFdy(nearness)) / unit, -STEEPEST, STEEPEST);
    vec2 least_heights_m = panel.heights_m.x + min(vec2(dFdx(panel.heights_m.x), dFdy(panel.heights_m.x)), 0.0);
    bvec2 is_above = greaterThan(least_heights_m, vec2(FOOT_PX * view.samples * m_per_px_at(depth_from_nearness(nearness))));

    bool is_own_hidden = is_hidden(px, nearness);
    bool passes_right = is_hidden(px + vec2(CELL_PX, 0.0), nearness + slopes.x * unit) != is_own_hidden;
    bool passes_under = is_hidden(px + vec2(0.0, CELL_PX), nearness + slopes.y * unit) != is_own_hidden;
    uint passes = uint(passes_right && is_above.x) * PASSES_RIGHT | uint(passes_under && is_above.y) * PASSES_UNDER;
    if (passes != 0) {
        uint key = floatBitsToUint(nearness) & ~ROUTE_BITS | panel.route & ROUTE_BITS;
        insert_nearness(cell, uintBitsToFloat(key));
        uint place = atomicAdd(drawn.at[0], 6u) / 6;
        drawn.at[1] = 1;
        if (place < marks.at.length()) {
            marks.at[place] = uvec4(cell.y << 16 | cell.x, key, panel.piece << 2 | passes, packHalf2x16(slopes));
        }
    }
    fence_shade = is_own_hidden ? 1.0 : 0.4;
}
