// The frame, when it is sRGB with alpha.

uniform sampler2D source;
uniform ivec2 source_size;

vec4 source_at(ivec2 pixel) { return texelFetch(source, pixel, 0); }

// The frame is not filtered, so this equals texelFetch(), which a software rasterizer takes longer over.
vec4 original_near(vec2 place, vec2 offset) { return textureLod(source, place + offset / vec2(source_size), 0.0); }
