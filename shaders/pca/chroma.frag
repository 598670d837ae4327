// For the exaggerated variant: the largest chroma after projection, over a column of pixels.

#include "lib/color.glsl"
#include <source>

uniform sampler2D pairs;
uniform sampler2D state;

out vec4 peak;

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy);
    vec2 axis = texelFetch(state, ivec2(0), 0).xy;
    peak = vec4(0.0);
    for (int i = 0; i < 8; ++i) {
        vec2 position = texelFetch(pairs, ivec2(cell.x, 8 * cell.y + i), 0).xy;
        vec4 pixel = source_at(min(ivec2(position * vec2(source_size)), source_size - 1));
        peak.w = max(peak.w, sign(pixel.a) * abs(dot(lab_from_srgb(pixel.rgb).yz, axis)));
    }
}
