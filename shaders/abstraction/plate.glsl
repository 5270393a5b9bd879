layout(std140) uniform Plate {
    // The corners of the part of the target in which plates overlap.
    uvec4 box_px;
    // Where this one lies, and where its weights start.
    uvec2 corner_px;
    uint first_weight;
} plate;
