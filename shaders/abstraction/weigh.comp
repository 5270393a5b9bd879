#version 450
// The weights of the styles on the nearest surface of each pixel; see `weighed.glsl`.
#include "expressive/faces.glsl"
#include "abstraction/weights.glsl"

layout(local_size_x = 8, local_size_y = 8) in;

uniform usampler2D surfaces;
uniform sampler2D depths;
layout(rg32ui) writeonly uniform uimage2D weights;
layout(r32ui) writeonly uniform uimage2D runs;

const int RUN_PX = 8;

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

void main() {
    ivec2 run = ivec2(gl_GlobalInvocationID.xy), last = ivec2(view.size_px) - 1;
    uint styles = 0;
    for (int i = 0; i < RUN_PX; i++) {
        ivec2 pixel = ivec2(RUN_PX * run.x + i, run.y);
        uint surface = texelFetch(surfaces, min(pixel, last), 0).r;
        uvec2 bytes = weigh(min(pixel, last), surface);
        styles |= (bits_of(bytes.x) | bits_of(bytes.y) << 4) << (surface == 0 ? 8 : 0);
        if (all(lessThanEqual(pixel, last))) {
            imageStore(weights, pixel, uvec4(bytes, 0, 0));
        }
    }
    if (all(lessThan(run, imageSize(runs)))) {
        imageStore(runs, run, uvec4(styles));
    }
}
