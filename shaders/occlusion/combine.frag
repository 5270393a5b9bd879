#version 450

uniform sampler2D mask;
uniform sampler2D second;

layout(location = 0) out vec4 color;

void main() {
    if (texelFetch(mask, ivec2(gl_FragCoord.xy) / MASK_PX, 0).r == 0.0) {
        discard;
    }
    color = texelFetch(second, ivec2(gl_FragCoord.xy), 0);
}
