// One level's screened Poisson equation (eq. 12 at rest):
//
//     (h + κ) φ - ∇²φ = κ φ_coarser - ∇·wanted
//
// h holds neutral colors in place. κ holds the level near the coarser one's result.

#include "gradient/common.glsl"

const float NEUTRAL_SIGMA = 5.0; // the paper's 0.05, with chroma on its usual scale of 100

uniform sampler2D image;
uniform sampler2D wanted;
uniform sampler2D coarser;
uniform float kappa;

in vec2 uv;
out vec4 equation; // right-hand side, h + κ, and the coarser φ as a first guess

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 incoming = vec2(clamped_fetch(wanted, pixel - ivec2(1, 0)).x, clamped_fetch(wanted, pixel - ivec2(0, 1)).y);
    vec2 flow = clamped_fetch(wanted, pixel).xy - incoming * vec2(greaterThan(pixel, ivec2(0)));

    vec4 color = texelFetch(image, pixel, 0);
    vec2 ab = lab_from_srgb(color.rgb).yz;
    float h = color.a * exp(-dot(ab, ab) / (2.0 * NEUTRAL_SIGMA * NEUTRAL_SIGMA)); // eq. 13
    float inherited = textureLod(coarser, uv, 0.0).x;
    equation = vec4(kappa * inherited - flow.x - flow.y, h + kappa, inherited, 0.0);
}
