#version 450
// Keeps the points that are in a wood or a park, with room for their symbols.
#include "scatter.glsl"
#include "ground/plan.glsl"
#include "ground/signatures.glsl"

void main() {
    Point point;
    if (!find_point(point)) {
        return;
    }
    Ground level = ground_round(point.place_m);
    uint cover = cover_at(point.place_m.xy), kind = cover & 0xfu, foliage = cover >> 4;
    // A symbol shrinks from the border, and so does not hang over it.
    float room = 0.0;
    for (int probe = 0; probe < 8; probe++) {
        vec2 way = vec2(cos(0.7853982 * probe), sin(0.7853982 * probe));
        room += float((cover_at(point.place_m.xy + way * 0.45 * signatures.height_px * level.m_per_px.y) & 0xfu) == kind);
    }
    float shown = presence_of(point, min(1.6 * level.m_per_px.y / level.m_per_px.x, 1.0)) * smoothstep(5.0, 8.0, room);
    shown *= inside(squares.at[1], point.place_m.xy) * clearness(level.depth_m);
#if TERRAIN
    Ground seen = ground_at(clamp(point.px, vec2(0.0), view.size_px - 1.0));
    float hidden_px = point.px == clamp(point.px, vec2(0.0), view.size_px) ? (level.depth_m - seen.depth_m) / (seen.m_per_px.x * view.samples) : 0.0;
    vec2 place = grid_place(point.place_m.xy);
    shown *= (1.0 - smoothstep(4.0, 10.0, hidden_px)) * float(place == clamp(place, vec2(0.0), vec2(terrain.last_sample)));
#endif
    bool is_pointed = foliage == CONIFEROUS || (foliage == MIXED && (point.seed & 0x100u) != 0);
    if (shown > 0.0 && ((IN_WOODS != 0 && kind == AREA_WOOD) || (IN_PARKS != 0 && kind == AREA_PARK))) {
        int item = add_item();
        if (item >= 0) {
            items.at[item] = vec4(point.px, shown, kind == AREA_PARK ? TUFT : is_pointed ? POINTED_TREE : ROUND_TREE);
        }
    }
}
