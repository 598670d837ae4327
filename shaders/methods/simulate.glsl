#include "lib/vision.glsl"

vec3 recolor(vec3 srgb, vec2 place) { return seen_srgb(srgb); }
