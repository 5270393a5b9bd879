// For the last stage before the rasteriser. Include it first, and give each vertex to EMIT_VERTEX
// with the instance that it belongs to.
#include "transparency/stages.glsl"

#if EMIT == EMIT_ROUTE
#ifdef GL_VERTEX_SHADER
#extension GL_ARB_shader_viewport_layer_array : require
#endif
#define EMIT_VERTEX(position, instance) { gl_Position = position; gl_Layer = instance; }
#else
#define EMIT_VERTEX(position, instance) { gl_Position = position; }
#endif

// Methods that draw twice know a fragment again by its depth.
invariant gl_Position;
