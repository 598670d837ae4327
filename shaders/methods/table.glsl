// Looks up a color's change in a 3D table.

#include "lib/table.glsl"

uniform sampler3D table;

vec3 recolor(vec3 srgb, vec2 place) {
    return srgb + textureLod(table, table_position(srgb) * (1.0 - 1.0 / table_size) + 0.5 / table_size, 0.0).rgb;
}
