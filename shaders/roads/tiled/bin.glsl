// The tiles that a stroke on flat ground can touch.
#include "roads/tiled/lists.glsl"
#include "roads/tiled/strokes.glsl"

layout(local_size_x = GROUP_SIZE) in;

const int THREADS_PER_LARGE_STROKE = 16;

Member member_of(uint number, Stroke stroke, out Footprint footprint) {
    find_footprint(stroke.nodes_m, layers.at[stroke.layer], footprint);
    return Member(number, stroke.layer, stroke.ends != uvec2(0), vec4(footprint.a_px, footprint.b_px));
}

// The first and last tile, along one axis, with a pixel centre between two coordinates.
ivec2 tile_range(float low_px, float high_px, float size_px) {
    ivec2 pixels = ivec2(clamp(ceil(low_px - 0.5), 0.0, size_px), clamp(floor(high_px - 0.5), -1.0, size_px - 1.0));
    return pixels.x <= pixels.y ? pixels >> grid.shift : ivec2(0, -1);
}

ivec2 row_range(Footprint f) {
    return tile_range(min(f.a_px.y, f.b_px.y) - f.margin_px.y, max(f.a_px.y, f.b_px.y) + f.margin_px.y, view.size_px.y);
}

// The columns that the part of the footprint's line between two shares of its length can touch.
ivec2 column_range(Footprint f, vec2 shares) {
    vec2 x = mix(f.a_px.xx, f.b_px.xx, shares);
    return tile_range(min(x.x, x.y) - f.margin_px.x, max(x.x, x.y) + f.margin_px.x, view.size_px.x);
}

ivec2 columns_in_row(Footprint f, int row) {
    vec2 band_px = vec2(row << grid.shift, row + 1 << grid.shift) + vec2(0.5 - f.margin_px.y, f.margin_px.y - 0.5);
    float rise_px = f.b_px.y - f.a_px.y;
    return column_range(f, abs(rise_px) > 1e-3 ? clamp((band_px - f.a_px.y) / rise_px, 0.0, 1.0) : vec2(0.0, 1.0));
}
