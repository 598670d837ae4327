// The user's swaps: one color is shown as another, and so is its share of every blend with a gray.
//
// Those blends fill a triangle in the sRGB cube, between the color, black and white. A pixel in it is
// `share` of the color and the rest gray, and only that share is replaced. Off the triangle, the swap fades out.
//
//     tint   a color less its own gray
//     miss   how far a pixel's tint lies from that of the nearest blend

const int MAX_SWAPS = 16; // as in settings.py
const float CODE = 1.0 / 255.0;
const float TINT_NOISE = 1.5 * CODE;
const float COPY_REACH = 20.0 * CODE;  // how far compression may have moved the color itself
const float MIN_REACH = 7.0 * CODE;  // the miss at which a swap has faded out, beside gray
const float MAX_REACH = 40.0 * CODE;  // and beside a vivid color
const float HUE_REACH = 0.18;          // between those, its growth with the tint: 10 degrees of hue

uniform int swap_count;
uniform vec3 swap_sources[MAX_SWAPS];
uniform vec3 swap_targets[MAX_SWAPS];

float gray_of(vec3 srgb) { return dot(srgb, vec3(1.0 / 3.0)); }

// 1 well within the reach, and 0 beyond it.
float within(float reach, float miss) { return 1.0 - smoothstep(0.35 * reach, reach, miss); }

// The pixel's new color, and how fully it takes that.
vec4 swap(vec3 pixel, vec3 source, vec3 target) {
    float gray = gray_of(pixel), source_gray = gray_of(source);
    vec3 tint = pixel - gray, source_tint = source - source_gray;
    float chroma = length(source_tint);
    bool colorful = chroma > 2.0 * TINT_NOISE;

    float along = dot(tint, source_tint) / max(chroma, CODE);
    float share = colorful ? (along - TINT_NOISE) / (chroma - TINT_NOISE) : 0.0;
    float room = min(gray / max(source_gray, CODE), (1.0 - gray) / max(1.0 - source_gray, CODE));
    share = clamp(min(share, room), 0.0, 1.0);

    // Pages are light or dark. What looks like a blend with a middle gray is more often a color of its own,
    // such as brown beside red, so there the hue must match closely.
    float over_black = gray - share * source_gray;
    float middling = smoothstep(0.12, 0.25, min(over_black, 1.0 - share - over_black));
    float reach = min(MIN_REACH + HUE_REACH * share * chroma, MAX_REACH) * mix(1.0, 0.35, middling);
    float blend = within(reach, distance(tint, share * source_tint)) * smoothstep(0.0, 0.1, share);

    // A pale color's copies end short of the grays.
    float copy = within(colorful ? min(COPY_REACH, chroma) : COPY_REACH, distance(pixel, source));
    float weight = mix(blend, 1.0, copy);
    return vec4(mix(pixel + share * (target - source), target, copy / max(weight, 1e-6)), weight);
}

vec3 swapped(vec3 original, vec3 shown) {
    vec4 sum = vec4(0.0);
    float cover = 0.0;
    for (int i = 0; i < swap_count; ++i) {
        vec4 offer = swap(original, swap_sources[i], swap_targets[i]);
        // Where swaps overlap, as those of two shades of red do, the nearer one wins.
        vec3 codes = (original - swap_sources[i]) / CODE;
        float nearness = 1.0 / (dot(codes, codes) + 0.01);
        sum += offer.a * nearness * nearness * vec4(offer.rgb, 1.0);
        cover = max(cover, offer.a);
    }
    return mix(shown, clamp(sum.rgb / max(sum.a, 1e-30), 0.0, 1.0), cover);
}
