#version 450
uniform sampler2D foliage;

layout(location = 0) out vec4 color;

void main() {
    color = texelFetch(foliage, ivec2(gl_FragCoord.xy), 0);
}
