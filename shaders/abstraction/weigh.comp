#version 450
#extension GL_EXT_control_flow_attributes : require
// The weights of the styles on the nearest surface of each pixel; see `weighed.glsl`.
#include "expressive/faces.glsl"
#include "abstraction/weights.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform usampler2D surfaces;
uniform sampler2D depths;
layout(rg32ui) writeonly uniform uimage2D weights;
layout(r32ui) writeonly uniform uimage2D runs;

const int RUN_PX = 8;
const float EVEN = 0.06;

uvec2 weigh(ivec2 pixel, uint surface) {
    vec2 px = vec2(pixel) + 0.5;
    uint object = face_at(is_face(surface) ? surface - 1 : 0).building;
#if BY_FRAGMENTS
    vec3 built_m = transformed(built_from_drawn(object), point_at(px, depth_from_nearness(texelFetch(depths, pixel, 0).r)), 1.0);
    float interest = surface >= TREE ? interest_of_crown(surface) : interest_at(surface == 0 ? ground_point_at(px) : built_m);
    uint face_row = FETCH(blends, 2 * object + 1).x;
#else
    // No face has anything by fragment, so any empty row will do.
    float interest = surface >= TREE ? interest_of_crown(surface) : interest_at(ground_point_at(px));
    uint face_row = values_of(TYPE_TERRAIN, ALONE, BY_OBJECT_FOCUS);
#endif
    uint row = surface >= TREE ? row_of_tree(surface, uint(is_sprite(surface))) : surface == 0 ? values_of(TYPE_TERRAIN, ALONE, BY_FRAGMENT) : face_row;
    mat2x4 found = normalised(entry_at(row, interest) + unpack_entry(FETCH(blends, 2 * object)) * (is_face(surface) ? 4.0 : 0.0));
    return uvec2(packUnorm4x8(found[0]), packUnorm4x8(found[1]));
}

// A bit for each byte that is not zero.
uint bits_of(uint bytes) {
    uint tops = ((bytes & 0x7f7f7f7fu) + 0x7f7f7f7fu | bytes) >> 7 & 0x01010101u;
    return tops * 0x10204080u >> 28;
}

uint styles_in(uvec2 bytes) {
    return bits_of(bytes.x) | bits_of(bytes.y) << 4;
}

void main() {
    ivec2 run = ivec2(gl_GlobalInvocationID.xy), first = run * ivec2(RUN_PX, 1), last = ivec2(view.size_px) - 1;
    uint any_surface = 0;
    [[unroll]] for (int i = 0; i < RUN_PX; i++) {
        any_surface |= texelFetch(surfaces, min(first + ivec2(i, 0), last), 0).r;
    }
    // On bare ground only shadows and halos go by the weights. Where both ends of a run have nearly
    // the same, one serves for all.
    vec2 ends = vec2(interest_at(ground_point_at(vec2(first) + 0.5)), interest_at(ground_point_at(vec2(first) + vec2(RUN_PX - 0.5, 0.5))));
    uint row = values_of(TYPE_TERRAIN, ALONE, BY_FRAGMENT);
    mat2x4 at_first = entry_at(row, ends.x), change = entry_at(row, ends.y) - at_first;
    bool is_even = any_surface == 0 && dot(abs(change[0]) + abs(change[1]), vec4(1.0)) < EVEN;
    uvec2 bytes = uvec2(packUnorm4x8(at_first[0]), packUnorm4x8(at_first[1]));
    uint styles = is_even ? styles_in(bytes) << 8 : 0;
    [[unroll]] for (int i = 0; i < RUN_PX; i++) {
        if (is_even && all(lessThanEqual(first + ivec2(i, 0), last))) {
            imageStore(weights, first + ivec2(i, 0), uvec4(bytes, 0, 0));
        }
    }
    int count = is_even || first.y > last.y ? 0 : min(RUN_PX, last.x + 1 - first.x);
    for (int i = 0; i < count; i++) {
        ivec2 pixel = first + ivec2(i, 0);
        uint surface = texelFetch(surfaces, pixel, 0).r;
        bytes = weigh(pixel, surface);
        styles |= styles_in(bytes) << (surface == 0 ? 8 : 0);
        imageStore(weights, pixel, uvec4(bytes, 0, 0));
    }
    if (all(lessThan(run, imageSize(runs)))) {
        imageStore(runs, run, uvec4(styles));
    }
}
