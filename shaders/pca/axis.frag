// The main eigenvector of MᵀM, kept steady over time (Machado 2010, section 5.1.4). One fragment.

uniform sampler2D moments;
uniform sampler2D previous;
uniform vec2 visible_axis;
uniform bool restart;
uniform float ease;

out vec4 state; // the axis, and the gain on chroma

void main() {
    vec3 m = texelFetch(moments, ivec2(0), 0).xyz;
    // The angle form: solving with b* = 1, as the thesis does, divides by zero on the a* axis.
    vec2 doubled = vec2(m.x - m.z, 2.0 * m.y);
    float gap = length(doubled); // between the two eigenvalues
    bool found = gap > 1e-7;
    float angle = found ? 0.5 * atan(doubled.y, doubled.x) : 0.0;
    vec2 axis = found ? vec2(cos(angle), sin(angle)) : visible_axis;

    if (restart) {
        state = vec4(axis.y < 0.0 ? -axis : axis, 1.0, 0.0);
        return;
    }
    vec4 last = texelFetch(previous, ivec2(0), 0);
    axis *= dot(axis, last.xy) < 0.0 ? -1.0 : 1.0;
    // With eigenvalues near equal or near zero the direction is noise, so the last one is held.
    float trust = smoothstep(0.02, 0.2, gap / (m.x + m.z + 1e-3));
    state = vec4(normalize(mix(last.xy, axis, ease * trust)), last.z, 0.0);
}
