// Records are culled in clusters, and judged in batches of like error.
#include "queue.glsl"
#include "roads/footprint.glsl"
#include "roads/hierarchy.glsl"
#include "roads/look_table.glsl"

const uint CLUSTER_RECORDS = 128;
const uint BATCH_RECORDS = 16;
const uint CLUSTER_BATCHES = CLUSTER_RECORDS / BATCH_RECORDS;

UINTS(links);

// A point generates two segments: back to its baseline's start, and on to its end. These are how
// many records away the two ends are (xy), and the segments' splitters (zw); 0 for none.
uvec4 links_of(uint index) {
    return uvec4(FETCH(links, index).r) >> uvec4(0, 8, 16, 24) & 0xffu;
}
