// The pca method's passes, in order:
//
//   pairs    each cell's share of MᵀM, from a column of pixel pairs (eq. 5.1, 5.2)
//   reduce   the cells, down to one texel
//   axis     the main eigenvector, eased from the last frame's
//   chroma   if exaggerating: each cell's largest chroma along that axis, reduced likewise
//   gain     and the factor that stretches it to full chroma

#include "lib/color.glsl"
#include <source>

uniform sampler2D pairs; // a pixel's position from 0 to 1, and a unit Gaussian offset to its partner
uniform int pairs_per_cell;

vec4 pair_at(int index) {
    ivec2 cell = ivec2(gl_FragCoord.xy);
    return texelFetch(pairs, ivec2(cell.x, pairs_per_cell * cell.y + index), 0);
}

ivec2 first_pixel_of(vec4 pair) { return min(ivec2(pair.xy * vec2(source_size)), source_size - 1); }
