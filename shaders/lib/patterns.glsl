// A texture of light and dark that carries what the viewer loses: stripes on one side of the lost axis, dots on the other.
//
// It changes all three channels alike, so it lies in luma alone and 4:2:0 keeps it whole. `pixel` is a pixel's
// center in the output, counted from the top left.
//
// GNOME Shell compiles this file too, as GLSL 1.10 or ES 1.00. So it includes nothing and uses no integers.

const float STRIPE_PERIOD = 6.0; // pixels along a row, at a scale of 1
const float DOT_PERIOD = 5.0;
const float PLAIN_LOSS = 0.02;   // up to here, a tint may be a gray's noise
const float HALF_LOSS = 0.16;    // gives half of the greatest depth
const float GREATEST_DEPTH = 0.105;
// HSV hue away from the plane, in units of 60 degrees. They follow the names in `color/names.py`.
const float PLAIN_HUE = 0.27;      // yellow ends at 44 degrees, and blue at 256
const float PLAIN_AZURE_HUE = 0.8; // blue begins at 192
const float FADING_HUE = 0.15;
const float TURN = 6.2831853;

uniform vec3 pattern_axis; // 1 and -1 for the two channels that the viewer confuses, 0 for the third
uniform float pattern_severity;
uniform float pattern_scale;

// The distance from the plane of colors that a dichromat sees unchanged (Viénot 1999), where those two channels are
// equal. It is the channels' difference, less for a color that the third outshines.
float pattern_loss(vec3 srgb) {
    float pair = dot(abs(pattern_axis), srgb);
    float third = dot(1.0 - abs(pattern_axis), srgb);
    float difference = dot(pattern_axis, srgb);

    // Hues beside that plane stay plain, so that a texture can be put into words: a blue is not "greenish".
    float top = max(srgb.r, max(srgb.g, srgb.b));
    float hue = abs(difference) / max(top - min(srgb.r, min(srgb.g, srgb.b)), 0.001);
    bool azure = pattern_axis.b == 0.0 && difference < 0.0 && third >= top;
    float plain = azure ? PLAIN_AZURE_HUE : PLAIN_HUE;
    float share = smoothstep(plain, plain + FADING_HUE, hue);
    return pattern_severity * share * difference * pair / max(max(pair, 2.0 * third), 0.001);
}

// A whole number of pixels to each period, or the wave would beat against the pixel grid.
vec2 pattern_waves(vec2 position, float period) {
    return cos(TURN * fract(position / max(floor(period * pattern_scale + 0.5), 4.0)));
}

// What to add to each channel of the shown color.
float pattern_at(vec3 original, vec3 shown, vec2 pixel) {
    float loss = pattern_loss(original);
    float excess = max(abs(loss) - PLAIN_LOSS, 0.0);
    float depth = GREATEST_DEPTH * excess / (excess + HALF_LOSS);

    vec2 corner = floor(pixel);
    vec2 waves = loss > 0.0 ? pattern_waves(vec2(corner.x + corner.y), STRIPE_PERIOD) : pattern_waves(corner, DOT_PERIOD);
    vec2 bumps = 0.5 + 0.5 * waves;
    float wave = loss > 0.0 ? waves.x : 0.65 - 2.6 * bumps.x * bumps.y; // both have a mean of 0 and about the same rms

    // Near white or black the wave moves over, so that it is not cut off.
    float top = max(shown.r, max(shown.g, shown.b));
    return depth * wave + clamp(top, depth, 1.0 - depth) - top;
}

vec3 patterned(vec3 original, vec3 shown, vec2 pixel) {
    return clamp(shown + pattern_at(original, shown, pixel), 0.0, 1.0);
}
