// The frame in a window. Its first row is the top one, and a window's is the bottom one.

uniform sampler2D picture;

vec2 place_of(vec2 in_viewport) { return vec2(in_viewport.x, 1.0 - in_viewport.y); }

// What is transparent shows gray.
vec3 shown_at(vec2 place) {
    vec4 pixel = texture(picture, place);
    return mix(vec3(0.5), pixel.rgb, pixel.a);
}
