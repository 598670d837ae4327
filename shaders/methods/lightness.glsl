// Fujita et al. 2024, section 3.2: a new lightness, with hue and saturation kept.

#include "lib/color.glsl"

uniform vec3 lightness_gain; // the coefficient, times the lost component's direction

// How far a color can stretch away from gray before it leaves the cube: the inverse of eq. 29.
float room(float lightness, vec3 from_gray) {
    return min(lightness / max(-smallest(from_gray), 1e-6), (1.0 - lightness) / max(largest(from_gray), 1e-6));
}

vec3 recolor(vec3 srgb, vec2 place) {
    float lightness = dot(srgb, vec3(1.0 / 3.0));
    vec3 from_gray = srgb - lightness;
    float modified = clamp(lightness + dot(from_gray, lightness_gain), 0.0, 1.0); // eq. 9
    return modified + from_gray * room(modified, from_gray) / max(room(lightness, from_gray), 1.0); // eq. 31
}
