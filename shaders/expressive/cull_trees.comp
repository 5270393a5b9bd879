#version 450
// One thread for each tree, which is queued if it or its shadow can show.
#define COVERS_TREES
#include "expressive/boxes.glsl"
#include "expressive/sprites.glsl"

#ifdef STYLE_INDEX
#include "abstraction/validity.glsl"
#endif

layout(local_size_x = GROUP_SIZE) in;

layout(std140) uniform Culling {
    uint count;
    float margin_px;
} culling;

layout(std430) buffer Drawn { uint at[]; } drawn;

// A smaller crown would only be a speck.
const float LEAST_RADIUS_PX = 0.6;

void main() {
    if (thread_index() >= culling.count) {
        return;
    }
    Tree tree = tree_at(thread_index());
    vec2 half_m = vec2(1.25 * tree.radius_m) + (SHADOWS != 0 ? tree.crown_m * abs(city.shadow_per_m) : vec2(0.0));
    ScreenBox box = culled_box(tree.foot_m, half_m, tree.height_m, culling.margin_px);
    float m_per_px = m_per_px_at(depth_of(crown_center_m(tree))) * view.samples;
    bool is_wanted = may_be_in_share(object_of_tree(thread_index()), box.low_px, box.high_px);
#if defined(STYLE_INDEX) && SHADOWS
    vec2 interests = interest_within(tree.foot_m, tree.radius_m + 4.0 * tree.height_m * length(vec3(city.shadow_per_m, 1.0)));
    is_wanted = all(bvec2(is_wanted, is_valid(interests)));
#elif defined(STYLE_INDEX)
    is_wanted = is_wanted && is_valid(vec2(interest_of_crown(marks_of_tree(thread_index(), tree))));
#endif
    if (is_wanted && box.is_in_view && m_per_px > 0.0 && tree.radius_m > LEAST_RADIUS_PX * m_per_px && !is_hidden(box)) {
#if SPRITES
        uint count = uint(ceil(sprite_count(tree))), first = atomicAdd(drawn.at[0], 6 * count) / 6;
        drawn.at[1] = 1;
        for (uint sprite = 0; sprite < count && QUEUE_ITEMS + first + sprite < drawn.at.length(); sprite++) {
            drawn.at[QUEUE_ITEMS + first + sprite] = thread_index() << SPRITE_BITS | sprite;
        }
#else
        ENQUEUE_DRAW(drawn, thread_index(), 6u);
#endif
    }
}
