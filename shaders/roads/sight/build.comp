#version 450
#extension GL_EXT_control_flow_attributes : require
// One thread for each node of some depths, which bounds its pixels or its descendants.
#include "queue.glsl"
#include "roads/sight/tree.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(std140) uniform Depths {
    uint first;
    // One past the last, and the depth of the descendants.
    uint end;
} depths;

layout(std430) buffer Seen { vec4 at[]; } seen;

const float FAR_M = 1e18;

// Across a silhouette, a node's ground is a long strip along the line of sight. Seen from above,
// it is upright in the image.
vec2 axis_at(vec2 px) {
    vec3 ray = normalize(ray_at(px));
    vec2 heading = perpendicular(normalize(view.ground_from_px[0].xy));
    return normalize(ray.xy + 2.0 * ray.z * ray.z * ray.z * ray.z * heading + 1e-6);
}

void main() {
    uint index = texel_of(Node(depths.first, 0)) / 2 + thread_index();
    Node node = Node(uint(findMSB(3 * index + 1)) / 2, 0);
    node.code = index - texel_of(node) / 2;
    if (node.depth >= depths.end) {
        return;
    }
    uint side = side_px(node.depth);
    uvec2 corner = place_of(node.code) * side;
    uvec2 size = uvec2(clamp(ivec2(view.size_px) - ivec2(corner), 0, int(side)));
    vec2 axis = axis_at(vec2(corner) + 0.5 * vec2(size));
    vec4 box = vec4(FAR_M, FAR_M, -FAR_M, -FAR_M);
    vec2 m_per_px = vec2(0.0);
#if OF_PIXELS
    // Runs of pixels share their reads of the camera.
    const uint RUN_PX = 8;
    uint runs_a_row = side / RUN_PX;
    for (uint run = 0; run < runs_a_row * size.y * min(size.x, 1); run++) {
        [[unroll]] for (uint i = 0; i < RUN_PX; i++) {
            uvec2 offset = uvec2(min((run & runs_a_row - 1) * RUN_PX + i, size.x - 1), run >> findLSB(runs_a_row));
            Ground ground = ground_at(vec2(corner + offset) + 0.5);
            vec2 point_m = in_axes(axis, ground.point_m);
            vec2 lean = in_axes(axis, ground.major_axis);
            lean *= lean;
            vec2 squares = ground.m_per_px * ground.m_per_px;
            bool is_ground = ground.visibility > 0.0;
            box = mix(box, vec4(min(box.xy, point_m), max(box.zw, point_m)), bvec4(is_ground));
            m_per_px = max(m_per_px, float(is_ground) * vec2(dot(lean, squares), dot(lean.yx, squares)));
        }
    }
    m_per_px = sqrt(m_per_px);
#else
    uint count = size.x * size.y > 0 ? 1u << 2 * (depths.end - node.depth) : 0;
    for (uint at = 0; at < count; at++) {
        uint texel = texel_of(Node(depths.end, node.code * count + at));
        vec4 inner = seen.at[texel];
        vec4 rest = seen.at[texel + 1];
        vec2 lean = in_axes(axis, rest.xy);
        vec2 middle = 0.5 * (inner.xy + inner.zw);
        middle = middle.x * lean + middle.y * perpendicular(lean);
        mat2 spread = mat2(abs(lean), abs(lean.yx));
        vec2 half_m = spread * 0.5 * (inner.zw - inner.xy);
        box = mix(box, vec4(min(box.xy, middle - half_m), max(box.zw, middle + half_m)), bvec4(inner.x <= inner.z));
        m_per_px = max(m_per_px, spread * rest.zw);
    }
#endif
    seen.at[texel_of(node)] = box;
    seen.at[texel_of(node) + 1] = vec4(axis, m_per_px);
}
