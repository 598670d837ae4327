// The one full-size pass, for RGB frames.

#include "source/rgb.glsl"
#include "lib/result.glsl"
#include <fringes>

in vec2 uv;
out vec4 color;

void main() {
    vec4 original = textureLod(source, uv, 0.0);
    vec3 meant = without_fringe(original.rgb, uv);
    vec3 matched = for_matching(original.rgb, uv);
    vec3 shown = swapped(matched, mapped(meant, uv) + (matched - meant));
    shown = clamp(shown + (original.rgb - matched), 0.0, 1.0);
    color = vec4(finish(patterned(meant, shown, tile_corner + gl_FragCoord.xy)), original.a);
}
