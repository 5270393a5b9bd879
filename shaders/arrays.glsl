// Read-only arrays of scalars and vectors, which passes bind with `fetch`.
//
// They are read as texels, through the texture cache, unless the device's texel buffers are too
// short for a city, in which case they are storage buffers.
#ifndef ARRAYS_GLSL
#define ARRAYS_GLSL

#if LARGE_TEXEL_BUFFERS
#define ARRAY_OF(type, sampler, name) uniform sampler name
#define FETCH(name, index) texelFetch(name, int(index))
#else
#define ARRAY_OF(type, sampler, name) layout(std430) readonly buffer Block##name { type at[]; } name
#define FETCH(name, index) name.at[index]
#endif

#define UINTS(name) ARRAY_OF(uint, usamplerBuffer, name)
#define IVEC2S(name) ARRAY_OF(ivec2, isamplerBuffer, name)
#define UVEC2S(name) ARRAY_OF(uvec2, usamplerBuffer, name)
#define UVEC4S(name) ARRAY_OF(uvec4, usamplerBuffer, name)
#define VEC4S(name) ARRAY_OF(vec4, samplerBuffer, name)

#endif
