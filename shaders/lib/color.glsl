// sRGB, linear light and CIELAB (D65), as in color/spaces.py.

// Written row by row, and so multiplied from the right.
const mat3 RELATIVE_XYZ_FROM_LINEAR = mat3(
    0.4339499, 0.3762098, 0.1898403,
    0.2126729, 0.7151521, 0.0721750,
    0.0177566, 0.1094680, 0.8727754);
const float LAB_ROOT_KNEE = 6.0 / 29.0;
const float LAB_TOE_SLOPE = 1.0 / (3.0 * LAB_ROOT_KNEE * LAB_ROOT_KNEE);

float largest(vec3 v) { return max(v.x, max(v.y, v.z)); }
float smallest(vec3 v) { return min(v.x, min(v.y, v.z)); }

// Software rasterizers take twice as long over pow() as over two square roots. So each fractional power is a
// polynomial in the fourth root: a minimax fit over the range in use, exact at 1 and elsewhere within 0.00004.
const vec4 POWER_0_4 = vec4(0.3022497, 0.9012842, -0.2248748, 0.0424700);
const vec4 POWER_1_OVER_2_4 = vec4(0.1874365, 1.0594496, -0.3120529, 0.0744479);
const vec4 POWER_1_OVER_3 = vec4(0.5491114, 0.6993721, -0.3031548, 0.0739692);

vec3 fitted_power(vec3 base, vec4 fit) {
    vec3 root = sqrt(sqrt(max(base, 0.0)));
    return (((fit.w * root + fit.z) * root + fit.y) * root + fit.x) * root + (1.0 - dot(fit, vec4(1.0)));
}

vec3 linear_from_srgb(vec3 srgb) {
    vec3 base = (srgb + 0.055) * (1.0 / 1.055);
    return mix(srgb * (1.0 / 12.92), base * base * fitted_power(base, POWER_0_4), greaterThan(srgb, vec3(0.04045)));
}

vec3 srgb_from_linear(vec3 linear) {
    linear = clamp(linear, 0.0, 1.0);
    vec3 curve = 1.055 * fitted_power(linear, POWER_1_OVER_2_4) - 0.055;
    return mix(linear * 12.92, curve, greaterThan(linear, vec3(0.0031308)));
}

vec3 lab_from_srgb(vec3 srgb) {
    vec3 xyz = linear_from_srgb(srgb) * RELATIVE_XYZ_FROM_LINEAR;
    bvec3 curved = greaterThan(xyz, vec3(LAB_ROOT_KNEE * LAB_ROOT_KNEE * LAB_ROOT_KNEE));
    vec3 f = mix(xyz * LAB_TOE_SLOPE + 4.0 / 29.0, fitted_power(xyz, POWER_1_OVER_3), curved);
    return vec3(116.0 * f.y - 16.0, 500.0 * (f.x - f.y), 200.0 * (f.y - f.z));
}

vec3 srgb_from_lab(vec3 lab) {
    vec3 f = (lab.x + 16.0) / 116.0 + vec3(lab.y / 500.0, 0.0, -lab.z / 200.0);
    vec3 xyz = mix((f - 4.0 / 29.0) / LAB_TOE_SLOPE, f * f * f, greaterThan(f, vec3(LAB_ROOT_KNEE)));
    return srgb_from_linear(xyz * inverse(RELATIVE_XYZ_FROM_LINEAR));
}
