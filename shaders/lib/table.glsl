// Where a color lies in the 3D table. methods/table.py explains its axes.

uniform vec3 table_size;
uniform float table_knee;

// From 0 to 1 on each axis.
vec3 table_position(vec3 srgb) {
    vec2 opponents = vec2(srgb.r - srgb.g, (srgb.r + srgb.g) / 2.0 - srgb.b);
    vec2 companded = opponents * (1.0 + table_knee) / (abs(opponents) + table_knee);
    return vec3(companded * 0.5 + 0.5, dot(srgb, vec3(1.0 / 3.0)));
}
