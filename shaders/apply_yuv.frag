// The one full-size pass, for 4:2:0 video, from planes to planes.
//
// Four pixels share one color sample, so the method runs once for the four, and its change of
// luma is added to each. A fragment handles two such squares side by side:
//
//     upper  Y Y | Y Y      Cb | Cb
//     lower  Y Y | Y Y      Cr | Cr
//
// Patterns are finer than a square, so they are added to each pixel's luma, after the finish.
// Codes are changed and not rebuilt, so whatever the method leaves alone stays bit-exact.

#include "source/yuv.glsl"
#include "lib/result.glsl"

const float FULL_RETURN = 1.0 / 32.0; // the change that brings a channel all the way back into the gamut

uniform mat3 ycbcr_from_srgb;
uniform vec2 luma_step;     // a texel, as a share of its plane
uniform vec2 chroma_step;
uniform float largest_code; // 10-bit codes fill only part of a 16-bit texel

in vec2 uv;
layout(location = 0) out vec4 new_upper;
layout(location = 1) out vec4 new_lower;
layout(location = 2) out vec2 new_cb;
layout(location = 3) out vec2 new_cr;

struct Change {
    vec4 luma; // the upper two pixels, then the lower two
    vec2 chroma;
};

Change change_of(vec3 ycbcr, vec2 first_pixel) {
    vec3 unclipped = (srgb_from_ycbcr * vec4(ycbcr, 1.0)).rgb;
    vec3 srgb = clamp(unclipped, 0.0, 1.0);
    vec3 shown = finish(swapped(srgb, mapped(srgb, uv)));
    vec3 change = shown - srgb;
    // A channel beyond the gamut must come back to it before a change shows.
    change += (srgb - unclipped) * min(abs(change) / FULL_RETURN, 1.0);
    change = ycbcr_from_srgb * change;
    vec4 pattern = vec4(
        pattern_at(srgb, shown, first_pixel),
        pattern_at(srgb, shown, first_pixel + vec2(1.0, 0.0)),
        pattern_at(srgb, shown, first_pixel + vec2(0.0, 1.0)),
        pattern_at(srgb, shown, first_pixel + vec2(1.0, 1.0)));
    return Change(change.x + (ycbcr_from_srgb * vec3(1.0)).x * pattern, change.yz);
}

void main() {
    // The planes are not filtered, so these equal texelFetch(), which a software rasterizer takes longer over.
    vec2 block = gl_FragCoord.xy;
    vec4 upper = textureLod(source_y, vec2(block.x, 2.0 * block.y - 0.5) * luma_step, 0.0);
    vec4 lower = textureLod(source_y, vec2(block.x, 2.0 * block.y + 0.5) * luma_step, 0.0);
    vec2 cb = textureLod(source_cb, block * chroma_step, 0.0).xy;
    vec2 cr = textureLod(source_cr, block * chroma_step, 0.0).xy;

    vec2 luma = (upper.xz + upper.yw + lower.xz + lower.yw) / 4.0;
    vec2 first_pixel = floor(block) * vec2(4.0, 2.0) + 0.5;
    Change left = change_of(vec3(luma.x, cb.x, cr.x), first_pixel);
    Change right = change_of(vec3(luma.y, cb.y, cr.y), first_pixel + vec2(2.0, 0.0));

    new_upper = min(upper + vec4(left.luma.xy, right.luma.xy), largest_code);
    new_lower = min(lower + vec4(left.luma.zw, right.luma.zw), largest_code);
    new_cb = min(cb + vec2(left.chroma.x, right.chroma.x), largest_code);
    new_cr = min(cr + vec2(left.chroma.y, right.chroma.y), largest_code);
}
