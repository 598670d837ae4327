vec3 without_fringe(vec3 own, vec2 place) { return own; }

vec3 for_matching(vec3 own, vec2 place) { return own; }
