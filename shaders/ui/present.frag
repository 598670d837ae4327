// Shows a frame in the viewport. Its first row is the top one, and a window's is the bottom one.

uniform sampler2D picture;

in vec2 uv;
out vec4 color;

void main() {
    vec4 pixel = texture(picture, vec2(uv.x, 1.0 - uv.y));
    color = vec4(mix(vec3(0.5), pixel.rgb, pixel.a), 1.0);
}
