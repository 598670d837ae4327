// The frame, when it is 4:2:0 planes. A texel packs four luma samples, or two chroma samples.

uniform sampler2D source_y;
uniform sampler2D source_cb;
uniform sampler2D source_cr;
uniform ivec2 source_size;
uniform mat4 srgb_from_ycbcr;

vec4 source_at(ivec2 pixel) {
    ivec2 block = pixel / ivec2(4, 2);
    int column = pixel.x % 4;
    vec4 ycbcr = vec4(
        texelFetch(source_y, ivec2(block.x, pixel.y), 0)[column],
        texelFetch(source_cb, block, 0)[column / 2],
        texelFetch(source_cr, block, 0)[column / 2],
        1.0);
    return clamp(srgb_from_ycbcr * ycbcr, 0.0, 1.0);
}
