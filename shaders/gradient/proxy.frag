// A small copy of the frame: the mean of nine visible pixels under each texel.

#include <source>

uniform vec2 level_size;

out vec4 color;

void main() {
    vec4 sum = vec4(0.0);
    for (int i = 0; i < 9; ++i) {
        vec2 position = (gl_FragCoord.xy + vec2(i % 3 - 1, i / 3 - 1) / 3.0) / level_size;
        vec4 pixel = source_at(min(ivec2(position * vec2(source_size)), source_size - 1));
        sum += sign(pixel.a) * vec4(pixel.rgb, 1.0);
    }
    color = vec4(sum.rgb / max(sum.a, 1.0), sign(sum.a));
}
