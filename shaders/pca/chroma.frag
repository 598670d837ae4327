// For the exaggerated variant: the largest chroma after projection, over a column of pixels.

#include "pca/common.glsl"

uniform sampler2D state;

out vec4 peak;

void main() {
    vec2 axis = texelFetch(state, ivec2(0), 0).xy;
    peak = vec4(0.0);
    for (int i = 0; i < pairs_per_cell; ++i) {
        vec4 pixel = source_at(first_pixel_of(pair_at(i)));
        peak.w = max(peak.w, sign(pixel.a) * abs(dot(lab_from_srgb(pixel.rgb).yz, axis)));
    }
}
