// The next coarser level. Transparent texels are black, so dividing by alpha leaves them out.

uniform sampler2D finer;

in vec2 uv;
out vec4 color;

void main() {
    vec4 mean = textureLod(finer, uv, 0.0);
    color = mean.a > 0.01 ? vec4(mean.rgb / mean.a, 1.0) : vec4(0.0);
}
