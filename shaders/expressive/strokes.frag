#version 450
// Textures a stroke, and hides it where its edge is hidden.
#include "expressive/strokes.glsl"

// Layers for the start, the middle and the end. The middle half of the rows is the stroke's width.
uniform sampler2DArray stroke_textures;

layout(location = 0) in Stroke {
    vec2 place_px;
    flat vec4 edge_px;
    flat vec2 nearness;
    flat vec2 along_m;
    flat vec4 sizes_px;
    flat vec2 repeat;
    flat vec4 color;
    flat vec2 seen_nearness;
    flat uint object;
} stroke;

layout(location = 0) out vec4 color;

float texel_at(float along, float across, float layer, float width_px) {
#if THIN
    // At this level a repeat is 64 texels, about as many as it has pixels, and row 4 is the middle.
    return texelFetch(stroke_textures, ivec3(int(fract(along) * 63.99), 4, layer), 2).r;
#else
    return textureLod(stroke_textures, vec3(along, across, layer), min(log2(16.0 / max(width_px, 1e-3)), 2.0)).r;
#endif
}

float ink_at(float along_m) {
    float width_px = stroke.sizes_px.y;
    float from_end_px = min(stroke.place_px.x, stroke.sizes_px.x - stroke.place_px.x);
    bool is_end = from_end_px < stroke.sizes_px.z;
    bool is_start = 2.0 * stroke.place_px.x < stroke.sizes_px.x;
    float into_end = clamp(from_end_px / max(stroke.sizes_px.z, 1e-3), 0.02, 0.98);

    // The middle is fixed to the edge in metres. Two repeats a factor of two apart are blended,
    // so that its grain keeps its size on screen without sliding.
    float repeats = along_m * exp2(-floor(stroke.repeat.y));
    vec2 along = is_end ? vec2(is_start ? into_end : 1.0 - into_end) : vec2(repeats, 0.5 * repeats) + stroke.repeat.x;
    float layer = is_end ? (is_start ? 0.0 : 2.0) : 1.0;

    // A thin stroke cannot show the texture's profile: it takes the middle row, and a box filter.
    float breadth = THIN != 0 ? 0.0 : smoothstep(1.5, 3.5, width_px);
    float across = 0.5 + breadth * stroke.place_px.y / (2.0 * max(width_px, 1e-3));
    float grain = mix(texel_at(along.x, across, layer, width_px), texel_at(along.y, across, layer, width_px), fract(stroke.repeat.y));
    float line = clamp(0.5 * width_px - abs(stroke.place_px.y) + 0.5, 0.0, min(width_px, 1.0));
    // Until the profile has nearly its true width, only the box keeps the stroke from swelling.
    return grain * mix(line, 1.0, smoothstep(0.8, 1.0, breadth));
}

void main() {
    float length_px = max(distance(stroke.edge_px.xy, stroke.edge_px.zw), 1e-3);
    float inset = min(END_INSET_PX / length_px, 0.5);
    float share = clamp((stroke.place_px.x - stroke.sizes_px.w) / length_px, inset, 1.0 - inset);
    vec2 weights = vec2(1.0 - share, share) * (is_perspective() ? stroke.nearness : vec2(1.0));
    float along_m = dot(stroke.along_m, weights) / (weights.x + weights.y);
    color = is_seen(stroke.edge_px, stroke.seen_nearness, share, length_px) ? stroke.color * ink_at(along_m) : vec4(0.0);
#if REGION
    vec2 cover = cover_of_fragment(stroke.object, vec3(gl_FragCoord.xy, mix(stroke.nearness.x, stroke.nearness.y, share)));
    color *= cover.y * float(is_in_share(cover));
#endif
}
