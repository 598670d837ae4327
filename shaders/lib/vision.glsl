// What the viewer sees, as in color/vision.py.
//
// Every model keeps grays, so it acts only on how far red and blue lie from green. Brettel's two
// half-planes meet at the divider, so they differ only by a multiple of the distance past it.

#include "lib/color.glsl"

uniform mat3 vision;         // what each of these adds: red, blue, and the distance past the divider
uniform vec2 vision_divider;

vec3 seen_linear(vec3 linear) {
    vec2 from_green = linear.rb - linear.g;
    return linear.g + vision * vec3(from_green, max(dot(from_green, vision_divider), 0.0));
}

vec3 seen_srgb(vec3 srgb) {
    return srgb_from_linear(seen_linear(linear_from_srgb(srgb)));
}
