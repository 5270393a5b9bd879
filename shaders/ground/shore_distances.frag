#version 450
// The signed distance to the shore, in texels of the plan. The shore is taken to run straight from
// the nearest seed to those of the neighbouring texels, or near lines would be scalloped.
#include "ground/waterlines.glsl"

uniform sampler2D nearest;

layout(location = 0) out float signed_distance;

// Seeds further apart than this are on different shores.
const float MOST_GAP = 1.8;
const float UNKNOWN = 4000.0;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy), last = textureSize(nearest, 0) - 1;
    vec4 own = texelFetch(nearest, texel, 0);
    vec2 offset = gl_FragCoord.xy - own.xy;
    float least = length(offset);
    for (int side = 0; side < 4; side++) {
        vec4 other = texelFetch(nearest, clamp(texel + (2 * (side & 1) - 1) * ivec2(side / 2, 1 - side / 2), ivec2(0), last), 0);
        vec2 along = length(other.xy - own.xy) < MOST_GAP * other.w ? other.xy - own.xy : vec2(0.0);
        least = min(least, distance(offset, along * clamp(dot(offset, along) / max(dot(along, along), 1e-9), 0.0, 1.0)));
    }
    signed_distance = (own.w > 0.0 ? least * BLOCK : UNKNOWN) * (kind_in_near(texel * BLOCK + BLOCK / 2) <= AREA_WATER ? 1.0 : -1.0);
}
