// Fits φ ≈ slope · t + offset in a wide Gaussian window, as the guided filter does (He, Sun and Tang 2010).
// The slope carries every edge at full resolution; the window's width is what keeps halos out.

uniform sampler2D sums;
uniform sampler2D totals;
uniform sampler2D previous;
uniform float window; // standard deviation, in cells
uniform float ease;

out vec2 line;

void main() {
    ivec2 cells = textureSize(sums, 0);
    vec4 sum = vec4(0.0);
    float total = 1e-4;
    for (int i = 0; i < cells.x * cells.y; ++i) {
        ivec2 cell = ivec2(i % cells.x, i / cells.x);
        vec2 away = (vec2(cell) + 0.5 - gl_FragCoord.xy) / window;
        float weight = exp(-0.5 * dot(away, away));
        sum += weight * texelFetch(sums, cell, 0);
        total += weight * texelFetch(totals, cell, 0).x;
    }
    vec4 mean = sum / total;
    float slope = (mean.w - mean.x * mean.y) / (max(mean.z - mean.x * mean.x, 0.0) + 1e-4);
    line = mix(texelFetch(previous, ivec2(gl_FragCoord.xy), 0).xy, vec2(slope, mean.y - slope * mean.x), ease);
}
