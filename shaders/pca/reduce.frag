// Shrinks a texture by `block`: the mean of xyz, and the maximum of w.

uniform sampler2D values;
uniform ivec2 block;

out vec4 reduced;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * block;
    reduced = vec4(0.0);
    for (int y = 0; y < block.y; ++y) {
        for (int x = 0; x < block.x; ++x) {
            vec4 value = texelFetch(values, corner + ivec2(x, y), 0);
            reduced = vec4(reduced.xyz + value.xyz, max(reduced.w, value.w));
        }
    }
    reduced.xyz /= float(block.x * block.y);
}
