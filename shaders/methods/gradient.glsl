// Simon-Liedtke and Farup 2018: u = u0 + φ e_c, with φ brought to full size by guided upsampling.

#include "gradient/common.glsl"

uniform sampler2D guide; // φ ≈ x · lost component + y

vec3 recolor(vec3 srgb, vec2 place) {
    vec2 line = textureLod(guide, place, 0.0).xy;
    return srgb + colorfulness(srgb) * (line.x * lost_component(srgb) + line.y) * e_c;
}
