// For each pixel of a strip of the frame: the number of the table's cell in which its color is looked up.

#include "source/rgb.glsl"
#include "lib/table.glsl"
#include <fringes>

uniform float strip_top;

out float cell; // in a 16-bit target

const float GRAY_CELL = 0.0; // no color lies in the first one, so it stands for the grays, which no method moves
const float GRAY_SPREAD = 0.1 / 255.0;

void main() {
    vec2 place = (gl_FragCoord.xy + vec2(0.0, strip_top)) / vec2(source_size);
    vec3 meant = without_fringe(textureLod(source, place, 0.0).rgb, place);
    vec3 cells = table_size - 1.0;
    vec3 index = clamp(floor(table_position(meant) * cells), vec3(0.0), cells - 1.0);
    bool is_gray = distance(meant, meant.gbr) < GRAY_SPREAD;
    cell = (is_gray ? GRAY_CELL : (index.z * cells.y + index.y) * cells.x + index.x) / 65535.0;
}
