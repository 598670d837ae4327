// The gradient method's passes, in order:
//
//   proxy     a small copy of the frame
//   halve     each coarser level of the pyramid
//   edges     the step that φ should take to the next pixel right and down (eq. 4 to 7)
//   system    one level's equation: its right-hand side and its diagonal (eq. 12, 13)
//   jacobi    one sweep
//   moments   sums over cells, for
//   guide     a local line from a pixel's lost component to φ, which the full-size pass applies
//
//   e_d   the direction in RGB that the viewer loses
//   e_c   the direction that the viewer sees best, at constant lightness
//   φ     how far a pixel moves along e_c

#include "lib/color.glsl"

uniform vec3 e_d;
uniform vec3 e_c;

float lost_component(vec3 srgb) { return dot(srgb - dot(srgb, vec3(1.0 / 3.0)), e_d); }

// The attachment acts on the proxy only. Without this fade, a white page would tint beside colored text.
float colorfulness(vec3 srgb) { return smoothstep(0.015, 0.14, largest(srgb) - smallest(srgb)); }

// Repeating the border is the zero Neumann boundary.
vec4 clamped_fetch(sampler2D image, ivec2 pixel) {
    return texelFetch(image, clamp(pixel, ivec2(0), textureSize(image, 0) - 1), 0);
}
