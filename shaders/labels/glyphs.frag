#version 450
// A glyph or its halo, as a threshold of its distance field.

uniform sampler2D atlas;

layout(location = 0) in Glyph {
    vec2 place;
    flat vec4 steps;
    flat vec4 color;
    flat vec4 edge;
} glyph;

layout(location = 0) out vec4 color;

float field_at(vec2 offset) {
    return textureLod(atlas, glyph.place + offset, 0.0).r;
}

void main() {
    // A stem is about a pixel wide, which one sample would make uneven.
    vec4 fields = vec4(field_at(glyph.steps.xy), field_at(-glyph.steps.xy), field_at(glyph.steps.zw), field_at(-glyph.steps.zw));
    float covered = glyph.edge.z * dot(clamp(glyph.edge.x * fields + glyph.edge.y, 0.0, 1.0), vec4(0.25));
    // Blended in linear light, dark letters look starved and light ones bloated.
    float bias = mix(-0.5, 0.9, glyph.edge.w);
    color = glyph.color * (covered + bias * covered * (1.0 - covered));
}
