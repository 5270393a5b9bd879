// Work that one compute pass leaves for the next, which is dispatched indirectly.
//
// A queue is a buffer of `uint`s that starts zeroed: three workgroup counts, its length, and then
// its items.
#ifndef QUEUE_GLSL
#define QUEUE_GLSL

const uint GROUP_SIZE = 64;
// Dispatches are this wide at most, since only 65,535 groups a side are guaranteed.
const uint GROUPS_PER_ROW = 32768;
const uint QUEUE_LENGTH = 3;
const uint QUEUE_ITEMS = 4;

#ifdef GL_COMPUTE_SHADER
uint group_index() {
    return gl_WorkGroupID.y * GROUPS_PER_ROW + gl_WorkGroupID.x;
}

uint thread_index() {
    return group_index() * GROUP_SIZE + gl_LocalInvocationIndex;
}
#endif

// Macros, since GLSL cannot pass a buffer to a function.
#define PUT_AT(queue, place, item, items_per_group)                    \
    {                                                                  \
        queue.at[QUEUE_ITEMS + place] = item;                          \
        if (place % (items_per_group) == 0) {                          \
            uint group = place / (items_per_group);                    \
            atomicMax(queue.at[0], min(group + 1, GROUPS_PER_ROW));    \
            atomicMax(queue.at[1], group / GROUPS_PER_ROW + 1);        \
            queue.at[2] = 1;                                           \
        }                                                              \
    }

#define ENQUEUE(queue, item, items_per_group)                          \
    {                                                                  \
        uint place = atomicAdd(queue.at[QUEUE_LENGTH], 1u);            \
        PUT_AT(queue, place, item, items_per_group);                   \
    }

// For a queue that may run out of room. Its length then passes `capacity`, and so does `wanted`.
#define ENQUEUE_WITHIN(queue, item, items_per_group, capacity, wanted) \
    {                                                                  \
        uint place = atomicAdd(queue.at[QUEUE_LENGTH], 1u);            \
        if (place < capacity) {                                        \
            PUT_AT(queue, place, item, items_per_group);               \
        } else {                                                       \
            atomicMax(wanted, place + 1);                              \
        }                                                              \
    }

// The same for a draw of triangles, with `vertices` for each item. Such a queue starts with the
// four counts of an indirect draw.
#define ENQUEUE_DRAW(queue, item, vertices)                            \
    {                                                                  \
        uint place = atomicAdd(queue.at[0], vertices) / (vertices);    \
        queue.at[QUEUE_ITEMS + place] = item;                          \
        if (place == 0) {                                              \
            queue.at[1] = 1;                                           \
        }                                                              \
    }

#endif
