vec3 recolor(vec3 srgb, vec2 place) { return srgb; }
