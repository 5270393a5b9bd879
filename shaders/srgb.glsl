// The sRGB curve, for storage images, which do not apply it themselves.
#ifndef SRGB_GLSL
#define SRGB_GLSL

vec4 linear_from_srgb(vec4 coded) {
    vec3 curve = pow((coded.rgb + 0.055) / 1.055, vec3(2.4));
    return vec4(mix(curve, coded.rgb / 12.92, lessThanEqual(coded.rgb, vec3(0.04045))), coded.a);
}

vec4 srgb_from_linear(vec4 color) {
    vec3 curve = 1.055 * pow(max(color.rgb, 1e-6), vec3(1.0 / 2.4)) - 0.055;
    return vec4(mix(curve, color.rgb * 12.92, lessThanEqual(color.rgb, vec3(0.0031308))), color.a);
}

#endif
