// The one full-size pass, for RGB frames.

#include "source/rgb.glsl"
#include "lib/result.glsl"

in vec2 uv;
out vec4 color;

void main() {
    // The frame is not filtered, so this equals texelFetch(), which a software rasterizer takes longer over.
    vec4 original = textureLod(source, uv, 0.0);
    vec3 shown = patterned(original.rgb, mapped(original.rgb, uv), tile_corner + gl_FragCoord.xy);
    color = vec4(finish(shown), original.a);
}
