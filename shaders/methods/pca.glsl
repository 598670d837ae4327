// Machado 2010, section 5.1.2: project onto the axis of loss, then turn that onto the dichromat's plane.

#include "lib/color.glsl"

layout(std140) uniform Axis {
    vec2 lost_axis;
    float chroma_gain;
};
uniform vec2 visible_axis;

vec3 recolor(vec3 srgb, vec2 place) {
    vec3 lab = lab_from_srgb(srgb);
    return srgb_from_lab(vec3(lab.x, chroma_gain * dot(lab.yz, lost_axis) * visible_axis));
}
