#version 450
// The walls from the terrain's rim down. The rest of a chunk's word is the side: west, east, south
// or north.
#include "terrain/chunk.glsl"

layout(std140) uniform Plinth {
    // Of the walls that face north or south, and of the others.
    vec4 tones[2];
    vec4 background;
} plinth;

layout(location = 0) out vec4 paint;

void main() {
    Chunk chunk = chunk_at(gl_VertexIndex / ROW_VERTICES);
    ivec2 in_row = place_in_row(gl_VertexIndex);
    bool runs_north = chunk.rest < 2;
    ivec2 across = mix(chunk.first, chunk.last, bvec2(chunk.rest % 2 == 1));
    ivec2 place = mix(chunk.first + (in_row.x << chunk.level), across, bvec2(runs_north, !runs_north));
    vec3 point_m = sample_point_m(min(place, terrain.last_sample));
    point_m.z = mix(point_m.z, terrain.foot_m, in_row.y == 1);
    gl_Position = clip_from_space(point_m);
    // So that it wins against the terrain's underside all the way up to the rim.
    gl_Position.z = nearer_by(gl_Position.z, 0.1);
    paint = mix(plinth.background, plinth.tones[int(runs_north)], clearness(depth_of(point_m)));
}
