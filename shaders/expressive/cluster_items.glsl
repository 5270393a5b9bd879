// A thread for each place in each kept cluster.
#include "expressive/city.glsl"

layout(local_size_x = GROUP_SIZE) in;

UVEC4S(clusters);
UINTS(kept);
layout(std430) buffer Drawn { uint at[]; } drawn;

// False if the place is empty.
bool find_item(out uint item) {
    uint place = thread_index() / CLUSTER_ITEMS;
    if (place >= FETCH(kept, QUEUE_LENGTH).r) {
        return false;
    }
    uvec4 contents = FETCH(clusters, 2 * FETCH(kept, QUEUE_ITEMS + place).r + 1);
    item = contents.z + thread_index() % CLUSTER_ITEMS;
    return thread_index() % CLUSTER_ITEMS < (contents.w & 0x1fu);
}
