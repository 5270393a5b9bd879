// An item is where a signature stands on screen, how much of it shows, and its symbol.
layout(std140) uniform Signatures {
    vec4 ink;
    vec4 fill;
    float height_px;
} signatures;

const uint TUFT = 0;
const uint ROUND_TREE = 1;
const uint POINTED_TREE = 2;
