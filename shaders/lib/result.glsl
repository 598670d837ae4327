// The path of a color: the method at the chosen strength, swaps, patterns, and the finish.

#include <method>
#include <swaps>
#include <patterns>
#include <finish>

uniform float amount;
uniform vec4 tile;        // origin and extent within the picture, from 0 to 1
uniform vec2 tile_corner; // the origin in pixels

vec3 mapped(vec3 srgb, vec2 place_in_tile) {
    vec3 recolored = clamp(recolor(srgb, tile.xy + tile.zw * place_in_tile), 0.0, 1.0);
    return srgb + amount * (recolored - srgb);
}
