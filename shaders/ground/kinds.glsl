// Some of `AreaKind`, and `Foliage`.
#ifndef KINDS_GLSL
#define KINDS_GLSL

const uint AREA_SEA = 0;
const uint AREA_WATER = 1;
const uint AREA_WOOD = 2;
const uint AREA_PARK = 3;
const uint AREA_FARMLAND = 5;
const uint AREA_STREET = 10;

const uint MIXED = 0;
const uint DECIDUOUS = 1;
const uint CONIFEROUS = 2;

#endif
