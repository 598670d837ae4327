// Machado 2010, section 5.1.3: the gain that takes the largest chroma to the RGB cube's. One fragment.

const float FULL_CHROMA = 148.0;
const float NOISE_CHROMA = 10.0; // less than this is not worth stretching

uniform sampler2D peak;
uniform sampler2D previous;
uniform float ease;

out vec4 state;

void main() {
    state = texelFetch(previous, ivec2(0), 0);
    state.z = mix(state.z, FULL_CHROMA / max(texelFetch(peak, ivec2(0), 0).w, NOISE_CHROMA), ease);
}
