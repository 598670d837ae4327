// Machado 2010, section 5.1.1: Gaussian pairing. Each fragment averages the entries of MᵀM (eq. 5.2)
// over its own column of pairs.

#include "pca/common.glsl"

uniform float spread; // of the offsets, in pixels
uniform vec2 visible_axis;

out vec4 moments; // aa, ab, bb

vec3 moments_of(vec4 pair) {
    ivec2 pixel = first_pixel_of(pair);
    vec4 first = source_at(pixel);
    vec4 second = source_at(clamp(pixel + ivec2(round(pair.zw * spread)), ivec2(0), source_size - 1));

    vec3 difference = lab_from_srgb(first.rgb) - lab_from_srgb(second.rgb);
    float normal = length(difference);
    float seen = length(vec2(difference.x, dot(difference.yz, visible_axis)));
    vec2 w = (normal - seen) / max(normal, 1e-6) * difference.yz; // eq. 5.1
    return sign(first.a * second.a) * vec3(w.x * w.x, w.x * w.y, w.y * w.y);
}

void main() {
    vec3 sum = vec3(0.0);
    for (int i = 0; i < pairs_per_cell; ++i) {
        sum += moments_of(pair_at(i));
    }
    moments = vec4(sum / float(pairs_per_cell), 0.0);
}
