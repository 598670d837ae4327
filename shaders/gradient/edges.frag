// The gradient that φ should have: χ (∇u0 · e_d), with χ such that the viewer sees as much as normal vision.

#include "gradient/common.glsl"
#include "lib/vision.glsl"

uniform sampler2D image;
uniform float chi_limit;
uniform float root; // which solution of eq. 7: 1 or -1, and between them while the choice changes

out vec2 wanted;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 here = clamped_fetch(image, pixel);
    vec4 right = clamped_fetch(image, pixel + ivec2(1, 0));
    vec4 below = clamped_fetch(image, pixel + ivec2(0, 1));
    vec3 seen = seen_srgb(here.rgb);

    vec3 dx = here.a * right.a * (right.rgb - here.rgb);
    vec3 dy = here.a * below.a * (below.rgb - here.rgb);
    vec3 seen_dx = here.a * right.a * (seen_srgb(right.rgb) - seen);
    vec3 seen_dy = here.a * below.a * (seen_srgb(below.rgb) - seen);
    vec2 lost = vec2(dot(dx, e_d), dot(dy, e_d));

    float a = dot(lost, lost) + 1e-9;
    float b = 2.0 * dot(lost, vec2(dot(seen_dx, e_c), dot(seen_dy, e_c)));
    float c = dot(seen_dx, seen_dx) + dot(seen_dy, seen_dy) - dot(dx, dx) - dot(dy, dy);
    float chi = (-b + root * sqrt(max(b * b - 4.0 * a * c, 0.0))) / (2.0 * a);
    wanted = clamp(chi, -chi_limit, chi_limit) * lost;
}
