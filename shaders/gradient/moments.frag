// The sums over one cell that a least-squares line from the lost component t to φ needs.

#include "gradient/common.glsl"

uniform sampler2D image;
uniform sampler2D field;
uniform int cell;

layout(location = 0) out vec4 sums; // t, φ, t², tφ
layout(location = 1) out float total;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * cell;
    sums = vec4(0.0);
    total = 0.0;
    for (int i = 0; i < cell * cell; ++i) {
        ivec2 pixel = corner + ivec2(i % cell, i / cell);
        vec3 srgb = clamped_fetch(image, pixel).rgb;
        float t = lost_component(srgb);
        float phi = clamped_fetch(field, pixel).x;
        float weight = colorfulness(srgb) / float(cell * cell);
        sums += weight * vec4(t, phi, t * t, t * phi);
        total += weight;
    }
}
