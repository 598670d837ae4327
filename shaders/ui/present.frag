// Shows a frame in the viewport.

#include "ui/picture.glsl"

in vec2 uv;
out vec4 color;

void main() {
    color = vec4(shown_at(place_of(uv)), 1.0);
}
