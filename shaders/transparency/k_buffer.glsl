// The SLOTS greatest nearnesses of each pixel, as bits, in descending order. It starts zeroed.
layout(r32ui) coherent uniform uimage2DArray k_buffer;

// Each slot keeps the greater of two and passes the lesser on. Whatever the order of the atomics,
// nothing is lost or doubled, and the first slot sees every value, the second all but the greatest.
void insert_nearness(ivec2 pixel, float nearness) {
    uint key = floatBitsToUint(nearness);
    // Slots only ever grow, so what cannot enter the last now never could.
    key = key > imageLoad(k_buffer, ivec3(pixel, SLOTS - 1)).r ? key : 0;
    for (int slot = 0; slot < SLOTS && key != 0; slot++) {
        key = min(key, imageAtomicMax(k_buffer, ivec3(pixel, slot), key));
    }
}
