// The one full-size pass, for RGB frames.

#include "source/rgb.glsl"
#include "lib/result.glsl"

in vec2 uv;
out vec4 color;

void main() {
    vec4 original = source_at(ivec2(gl_FragCoord.xy));
    color = vec4(result_of(original.rgb, uv), original.a);
}
