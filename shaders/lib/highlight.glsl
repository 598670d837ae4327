// Veils everything but one color of the original.
//
// A thin antialiased line may have no pixel of its own color, only blends with what lies beside it.
// So a pixel also counts if it lies on the way from one of its neighbors to the chosen color.
//
// GNOME Shell compiles this file too, as GLSL 1.20 or ES 1.00.

#include "lib/color.glsl"
#include "lib/fringes.glsl"

const float SAME = 9.0;        // dE
const float OFF_BLEND = 0.06;  // how far off that way a blend may lie, as a share of the distance gone

uniform vec3 chosen;

float as_blend(vec3 pixel, vec3 ground) {
    vec3 way = chosen - ground;
    float share = dot(pixel - ground, way) / max(dot(way, way), 0.01);
    float miss = length(pixel - ground - share * way);
    return float(share > 0.25 && share < 1.05 && miss < 0.008 + OFF_BLEND * share * length(way));
}

float likeness(vec2 place) {
    vec4 own = original_near(place, vec2(0.0));
    vec3 pixel = for_matching(own.rgb, place);
    float blend = 0.0;
    float equals = 0.0;
    for (int down = -2; down <= 2; down += 2) {
        for (int across = -2; across <= 2; across += 2) {
            vec3 neighbor = original_near(place, vec2(across, down)).rgb;
            blend = max(blend, as_blend(pixel, neighbor));
            equals += float(distance(pixel, neighbor) < 0.02);
        }
    }
    // The rim of an area in a paler shade is no blend: many of its neighbors are like it.
    blend *= float(equals < 3.5);
    float same = 1.0 - smoothstep(SAME, 1.4 * SAME, distance(lab_from_srgb(pixel), lab_from_srgb(chosen)));
    return sign(own.a) * max(blend, same);
}

vec3 highlighted(vec3 shown, vec2 place) {
    // The veil is light for a dark color and dark for a light one, so lightness alone shows the match.
    float veil = lab_from_srgb(chosen).x < 65.0 ? 0.9 : 0.1;
    vec3 veiled = vec3(mix(dot(shown, vec3(0.3, 0.6, 0.1)), veil, 0.8));
    return mix(veiled, shown, likeness(place));
}
