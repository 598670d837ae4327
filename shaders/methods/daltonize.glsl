#include "lib/vision.glsl"

uniform mat3 redistribution;

vec3 recolor(vec3 srgb, vec2 place) {
    vec3 linear = linear_from_srgb(srgb);
    return srgb_from_linear(linear + redistribution * (linear - seen_linear(linear)));
}
