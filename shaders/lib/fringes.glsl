// The color that a pixel of subpixel text stands for.
//
// Such text gives each stripe of a pixel its own coverage, so black words have orange and blue fringes, which the eye
// averages away. A map would move the two unequally, and tint the words. So a color is looked up with its three
// channels moved back to the pixel's center, and the fringe is added again afterward.
//
// GNOME Shell compiles this file too, as GLSL 1.20 or ES 1.00.

// A filter of three taps shifts red and blue by 0.3 of a pixel. That blurs them, so green is blurred to match.
// More blur hides the aliasing of thin strokes and gives a truer hue, but spreads their color thinner.
const vec3 SHIFT = vec3(0.15, 0.0, -0.15);
const vec3 BLUR_OF_SHIFT = vec3(0.045, 0.0, 0.045);
const float BLUR_FOR_MAPPING = 0.1;
const float BLUR_FOR_MATCHING = 0.2;
const float ERROR = 0.3;                // what is left of a fringe, as a share of the filter's change
const vec2 OFF_LINE = vec2(0.01, 0.04); // about half a sine: from a blend of two colors, to certainly none

uniform float subpixel_order; // as subpixels.py finds it: 1 for RGB, -1 for BGR, 0 for none

// The includer defines it: the original, this many of its pixels away from the place.
vec4 original_near(vec2 place, vec2 offset);

vec3 realigned(vec3 own, vec2 place, float blur) {
    vec3 to_red = original_near(place, vec2(-subpixel_order, 0.0)).rgb - own;
    vec3 to_blue = original_near(place, vec2(subpixel_order, 0.0)).rgb - own;
    vec3 change = (blur + BLUR_OF_SHIFT) * (to_red + to_blue) + SHIFT * (to_blue - to_red);
    // The edge of a fill, and a line with gray antialiasing, blend two colors: the three pixels lie on a line.
    float off_line = length(cross(to_red, to_blue)) / (dot(to_red, to_red) + dot(to_blue, to_blue) + 0.01);
    return own + change * smoothstep(OFF_LINE.x, OFF_LINE.y, off_line);
}

// For comparing with a chosen color, as swaps and the highlight do.
vec3 for_matching(vec3 own, vec2 place) { return realigned(own, place, BLUR_FOR_MATCHING); }

// A tint that is within the filter's error is taken for none, so that plain words stay exactly as they are.
vec3 without_fringe(vec3 own, vec2 place) {
    vec3 meant = realigned(own, place, BLUR_FOR_MAPPING);
    vec3 tint = meant - dot(meant, vec3(1.0 / 3.0));
    float error = ERROR * distance(meant, own) + 0.0001;
    return meant - tint * (1.0 - smoothstep(error, 2.0 * error, length(tint)));
}
