// What GNOME Shell does to each pixel: the table, then patterns, then the highlight.
//
// Cogl compiles it, as anything from GLSL 1.20 or ES 1.00 on, and supplies the two samplers: the screen, and a
// strip of square tiles. Blue picks the tile, red runs across it, and green runs down.

#if __VERSION__ < 150
#define bvec3 vec3 // so that mix() needs no booleans
#define greaterThan(a, b) vec3(greaterThan(a, b))
#define inverse(m) (m) // only for srgb_from_lab, which nothing here calls
#endif

#include "lib/highlight.glsl"
#include "lib/patterns.glsl"

// The extension sets these.
uniform float table_nodes;
uniform vec2 screen_size;   // of its texture, in pixels
uniform vec2 region_corner; // within that texture
// Rehue sets these, and those of the included files. These two are 0 or 1.
uniform float recoloring;
uniform float highlighting;

vec4 original_near(vec2 place, vec2 offset) { return texture2D(cogl_sampler0, place + offset / screen_size); }

vec3 node_at(vec3 node) {
    vec2 texel = vec2(node.b * table_nodes + node.r, node.g) + 0.5;
    return texture2D(cogl_sampler1, texel / vec2(table_nodes * table_nodes, table_nodes)).rgb;
}

// Tetrahedral interpolation, in which a gray depends on gray nodes alone.
vec3 looked_up(vec3 srgb) {
    vec3 position = srgb * (table_nodes - 1.0);
    vec3 first = min(floor(position), table_nodes - 2.0);
    vec3 rest = position - first;
    float most = largest(rest), least = smallest(rest), middle = rest.r + rest.g + rest.b - most - least;
    // In a tie, the node that gets a wrong step has no weight.
    return (1.0 - most) * node_at(first)
        + (most - middle) * node_at(first + step(most, rest))
        + (middle - least) * node_at(first + 1.0 - step(rest, vec3(least)))
        + least * node_at(first + 1.0);
}

vec4 screen_at(vec2 place) {
    vec4 original = original_near(place, vec2(0.0));
    vec3 shown = original.rgb;
    vec3 meant = shown;
    if (subpixel_order != 0.0) meant = without_fringe(shown, place);
    if (recoloring > 0.0) shown = clamp(looked_up(meant) + (shown - meant), 0.0, 1.0);
    if (recoloring * pattern_severity > 0.0) shown = patterned(meant, shown, place * screen_size - region_corner);
    if (highlighting > 0.0) shown = highlighted(shown, place);
    return vec4(shown, 1.0) * step(0.5, original.a); // where the shell drew nothing, its backdrop stays
}
