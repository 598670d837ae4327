// A pixel's final color: the method, at the chosen strength, then the finish.
// `place` runs from 0 to 1 across the whole picture, also when it is drawn in tiles.

#include <method>
#include <finish>

uniform float amount;
uniform vec4 tile; // origin and extent within the picture

vec3 result_of(vec3 srgb, vec2 place_in_tile) {
    vec3 recolored = clamp(recolor(srgb, tile.xy + tile.zw * place_in_tile), 0.0, 1.0);
    return finish(srgb + amount * (recolored - srgb));
}
