// A small copy of the frame: the mean of nine visible pixels under each texel.
// Colored ones count far more, so that the paper between a plate's dots does not hide which colors meet.

#include "gradient/common.glsl"
#include <source>

const float COLOR_WEIGHT = 50.0;

uniform vec2 level_size;

out vec4 color;

void main() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 9; ++i) {
        vec2 position = (gl_FragCoord.xy + vec2(i % 3 - 1, i / 3 - 1) / 3.0) / level_size;
        vec4 pixel = source_at(min(ivec2(position * vec2(source_size)), source_size - 1));
        sum += sign(pixel.a) * (1.0 + COLOR_WEIGHT * colorfulness(pixel.rgb)) * vec4(pixel.rgb, 1.0);
    }
    color = vec4(sum.rgb / max(sum.a, 1.0), sign(sum.a));
}
