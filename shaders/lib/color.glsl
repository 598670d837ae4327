// sRGB, linear light and CIELAB (D65), as in color/spaces.py.

// Written row by row, and so multiplied from the right.
const mat3 RELATIVE_XYZ_FROM_LINEAR = mat3(
    0.4339499, 0.3762098, 0.1898403,
    0.2126729, 0.7151521, 0.0721750,
    0.0177566, 0.1094680, 0.8727754);
const float LAB_KNEE = 6.0 / 29.0;
const float LAB_TOE_SLOPE = 1.0 / (3.0 * LAB_KNEE * LAB_KNEE);

float largest(vec3 v) { return max(v.x, max(v.y, v.z)); }
float smallest(vec3 v) { return min(v.x, min(v.y, v.z)); }

// pow() is undefined for a negative base, even on the side of a mix() that is not chosen.
vec3 power(vec3 base, float exponent) { return pow(max(base, 1e-9), vec3(exponent)); }

vec3 linear_from_srgb(vec3 srgb) {
    return mix(srgb / 12.92, power((srgb + 0.055) / 1.055, 2.4), greaterThan(srgb, vec3(0.04045)));
}

vec3 srgb_from_linear(vec3 linear) {
    linear = clamp(linear, 0.0, 1.0);
    return mix(linear * 12.92, 1.055 * power(linear, 1.0 / 2.4) - 0.055, greaterThan(linear, vec3(0.0031308)));
}

vec3 lab_from_srgb(vec3 srgb) {
    vec3 xyz = linear_from_srgb(srgb) * RELATIVE_XYZ_FROM_LINEAR;
    bvec3 curved = greaterThan(xyz, vec3(LAB_KNEE * LAB_KNEE * LAB_KNEE));
    vec3 f = mix(xyz * LAB_TOE_SLOPE + 4.0 / 29.0, power(xyz, 1.0 / 3.0), curved);
    return vec3(116.0 * f.y - 16.0, 500.0 * (f.x - f.y), 200.0 * (f.y - f.z));
}

vec3 srgb_from_lab(vec3 lab) {
    vec3 f = (lab.x + 16.0) / 116.0 + vec3(lab.y / 500.0, 0.0, -lab.z / 200.0);
    vec3 xyz = mix((f - 4.0 / 29.0) / LAB_TOE_SLOPE, f * f * f, greaterThan(f, vec3(LAB_KNEE)));
    return srgb_from_linear(xyz * inverse(RELATIVE_XYZ_FROM_LINEAR));
}
