// The one full-size pass, for 4:2:0 video, from planes to planes.
//
// Four pixels share one color sample, so the method runs once for the four, and its change of
// luma is added to each. A fragment handles two such squares side by side:
//
//     upper  Y Y | Y Y      Cb | Cb
//     lower  Y Y | Y Y      Cr | Cr
//
// Codes are changed and not rebuilt, so whatever the method leaves alone stays bit-exact.

#include "source/yuv.glsl"
#include "lib/result.glsl"

const float FULL_RETURN = 1.0 / 32.0; // the change that brings a channel all the way back into the gamut

uniform mat3 ycbcr_from_srgb;
uniform float largest_code; // 10-bit codes fill only part of a 16-bit texel

in vec2 uv;
layout(location = 0) out vec4 new_upper;
layout(location = 1) out vec4 new_lower;
layout(location = 2) out vec2 new_cb;
layout(location = 3) out vec2 new_cr;

vec3 change_of(vec3 ycbcr) {
    vec3 unclipped = (srgb_from_ycbcr * vec4(ycbcr, 1.0)).rgb;
    vec3 srgb = clamp(unclipped, 0.0, 1.0);
    vec3 change = result_of(srgb, uv) - srgb;
    // A channel beyond the gamut must come back to it before a change shows.
    change += (srgb - unclipped) * min(abs(change) / FULL_RETURN, 1.0);
    return ycbcr_from_srgb * change;
}

void main() {
    ivec2 block = ivec2(gl_FragCoord.xy);
    vec4 upper = texelFetch(source_y, ivec2(block.x, 2 * block.y), 0);
    vec4 lower = texelFetch(source_y, ivec2(block.x, 2 * block.y + 1), 0);
    vec2 cb = texelFetch(source_cb, block, 0).xy;
    vec2 cr = texelFetch(source_cr, block, 0).xy;

    vec2 luma = (upper.xz + upper.yw + lower.xz + lower.yw) / 4.0;
    vec3 left = change_of(vec3(luma.x, cb.x, cr.x));
    vec3 right = change_of(vec3(luma.y, cb.y, cr.y));

    new_upper = min(upper + vec4(left.xx, right.xx), largest_code);
    new_lower = min(lower + vec4(left.xx, right.xx), largest_code);
    new_cb = min(cb + vec2(left.y, right.y), largest_code);
    new_cr = min(cr + vec2(left.z, right.z), largest_code);
}
