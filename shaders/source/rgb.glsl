// The frame, when it is sRGB with alpha.

uniform sampler2D source;
uniform ivec2 source_size;

vec4 source_at(ivec2 pixel) { return texelFetch(source, pixel, 0); }
