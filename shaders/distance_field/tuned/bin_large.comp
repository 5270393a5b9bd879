#version 450
// One workgroup for each large stroke, its threads sharing the rows.
#include "distance_field/tuned/bin.glsl"

layout(std430) readonly buffer Queue { uint at[]; } queue;
layout(std430) readonly buffer QueueSize { uvec4 at[]; } queue_size;

void main() {
    Stroke stroke;
    if (group_index() >= queue_size.at[0].w || !find_stroke(queue.at[group_index()], stroke)) {
        return;
    }
    ivec2 rows = row_range(stroke.footprint);
    for (int row = rows.x + int(gl_LocalInvocationIndex); row <= rows.y; row += int(GROUP_SIZE)) {
        enter_in_row(stroke, row);
    }
}
