#version 450
// A quad for the halo of each glyph, and then one for each glyph itself.
#include "arrays.glsl"
#include "view.glsl"

layout(std140) uniform Inks {
    vec4 ink;
    vec4 halo;
    float halo_em;
    // How far the fields reach on each side of an outline.
    float spread_em;
    float texels_per_em;
    uint glyph_count;
} inks;

// Three texels each: the corner of its cell in the image, and the step of one texel to the right;
// the cell's corner and size in the atlas; its opacity.
VEC4S(glyphs);
uniform sampler2D atlas;

layout(location = 0) out Glyph {
    vec2 place;
    // The steps in the atlas to two of a pixel's four samples.
    flat vec4 steps;
    flat vec4 color;
    // A sample is covered by `x * field + y`. z is the opacity, and w the colour's darkness.
    flat vec4 edge;
} glyph;

// The font is made a little bolder, to hold its own against the map.
const float WEIGHT_EM = 0.008;
// How far an edge is blurred, besides the blur of the four samples.
const float INK_BLUR_PX = 0.6;
const float HALO_BLUR_PX = 1.2;

void main() {
    uint quad = gl_VertexIndex / 6, first = 3 * (quad % inks.glyph_count);
    bool is_halo = quad < inks.glyph_count;
    vec4 frame = FETCH(glyphs, first), cell = FETCH(glyphs, first + 1);
    float em_px = length(frame.zw) * inks.texels_per_em;
    float blur_em = (is_halo ? HALO_BLUR_PX : INK_BLUR_PX) / em_px;
    float grown_em = min(WEIGHT_EM + (is_halo ? inks.halo_em : 0.0), inks.spread_em - 0.5 * blur_em);

    // The rim of the cell is further from the outline than this quad draws.
    float rim = max((inks.spread_em - grown_em - 0.5 * blur_em - 0.5 / em_px) * inks.texels_per_em, 0.5);
    vec2 texel = mix(vec2(rim), cell.zw - rim, quad_corner(gl_VertexIndex));
    mat2 px_from_texel = mat2(frame.zw, perpendicular(frame.zw));
    gl_Position = clip_from_px(frame.xy + px_from_texel * texel - view.origin_px);

    vec2 atlas_size = vec2(textureSize(atlas, 0));
    mat2 texel_from_px = inverse(px_from_texel);
    vec2 sample_px = is_halo ? vec2(0.0) : vec2(0.1, 0.3);
    glyph.place = (cell.xy + texel) / atlas_size;
    glyph.steps = vec4(texel_from_px * sample_px, texel_from_px * perpendicular(sample_px)) / atlas_size.xyxy;
    glyph.color = is_halo ? inks.halo : inks.ink;
    float darkness = 1.0 - dot(glyph.color.rgb, vec3(1.0 / 3.0)) / max(glyph.color.a, 1e-3);
    float opacity = FETCH(glyphs, first + 2).x;
    // Neighbouring halos overlap, so they fade sooner.
    glyph.edge = vec4(2.0 * inks.spread_em / blur_em, 0.5 + (grown_em - inks.spread_em) / blur_em, is_halo ? opacity * opacity : opacity, darkness);
}
