#version 450
// One workgroup for each large stroke, its threads sharing the rows.
#include "distance_field/tuned/bin.glsl"

layout(std430) readonly buffer Large { uint at[]; } large;

void main() {
    Stroke stroke;
    if (group_index() >= large.at[QUEUE_LENGTH] || !find_stroke(large.at[QUEUE_ITEMS + group_index()], stroke)) {
        return;
    }
    ivec2 rows = row_range(stroke.footprint);
    for (int row = rows.x + int(gl_LocalInvocationIndex); row <= rows.y; row += int(GROUP_SIZE)) {
        enter_in_row(stroke, row);
    }
}
