// Where a plate of the ground lies in the target, and where its weights start.
layout(std140) uniform Plate {
    ivec2 corner_px;
    ivec2 size_px;
    int first_weight;
} plate;
