// One damped Jacobi sweep of the equation that system.frag wrote.

#include "gradient/common.glsl"

const float DAMPING = 0.8; // undamped, a checkerboard error barely decays

uniform sampler2D equation;
uniform sampler2D previous;
uniform bool cold; // start from the coarser level, and not from the last frame

out float phi;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec3 terms = texelFetch(equation, pixel, 0).xyz;
    float around = clamped_fetch(previous, pixel + ivec2(1, 0)).x + clamped_fetch(previous, pixel - ivec2(1, 0)).x
                 + clamped_fetch(previous, pixel + ivec2(0, 1)).x + clamped_fetch(previous, pixel - ivec2(0, 1)).x;
    float swept = mix(texelFetch(previous, pixel, 0).x, (terms.x + around) / (4.0 + terms.y), DAMPING);
    phi = cold ? terms.z : swept;
}
