// What the viewer sees, as in color/vision.py.

#include "lib/color.glsl"

uniform mat3 vision_front;
uniform mat3 vision_back;
uniform vec3 vision_divider;

vec3 seen_linear(vec3 linear) {
    // Both are computed, because a branch costs more than a matrix.
    return mix(vision_back * linear, vision_front * linear, bvec3(dot(linear, vision_divider) >= 0.0));
}

vec3 seen_srgb(vec3 srgb) {
    return srgb_from_linear(seen_linear(linear_from_srgb(srgb)));
}
