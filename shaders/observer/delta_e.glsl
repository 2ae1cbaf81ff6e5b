// CIELAB and the CIEDE2000 colour difference.

// Linear sRGB to XYZ, each over that of D65 white.
const mat3 SRGB_TO_RELATIVE_XYZ = mat3(
    0.4338873, 0.2126390, 0.0177500,
    0.3762241, 0.7151687, 0.1094476,
    0.1898886, 0.0721923, 0.8728024);

vec3 to_lab(vec3 light) {
    const float TOE = 216.0 / 24389.0;
    vec3 xyz = SRGB_TO_RELATIVE_XYZ * light;
    // The standard's f less 4/29, which would otherwise round away the hue of the darkest colours.
    vec3 root = pow(max(xyz, TOE), vec3(1.0 / 3.0)) - 4.0 / 29.0;
    vec3 f = mix(xyz * (841.0 / 108.0), root, greaterThan(xyz, vec3(TOE)));
    return vec3(116.0 * f.y, 500.0 * (f.x - f.y), 200.0 * (f.y - f.z));
}

// sqrt(C^7 / (C^7 + 25^7))
float chroma_weight(float chroma) {
    float c = chroma / 25.0;
    float seventh = c * c * c * c * c * c * c;
    return sqrt(seventh / (seventh + 1.0));
}

vec2 complex_product(vec2 a, vec2 b) {
    return vec2(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

vec2 direction(float angle) {
    return vec2(cos(radians(angle)), sin(radians(angle)));
}

// Hues are unit vectors rather than angles: there is no wrap-around to handle, and little trigonometry.
float delta_e_2000(vec3 lab1, vec3 lab2) {
    const float TINY = 1e-12;
    vec2 stretch = vec2(1.5 - 0.5 * chroma_weight(0.5 * (length(lab1.yz) + length(lab2.yz))), 1.0);
    vec2 ab1 = lab1.yz * stretch, ab2 = lab2.yz * stretch;
    float chroma1 = length(ab1), chroma2 = length(ab2), chroma = 0.5 * (chroma1 + chroma2);
    vec2 hue1 = ab1 / max(chroma1, TINY), hue2 = ab2 / max(chroma2, TINY);

    // Exactly opposite hues turn as their angles from 0 to 360 degrees would.
    float ahead = hue1.x * hue2.y, behind = hue1.y * hue2.x;
    float turn = (ahead == behind ? hue1.y < hue2.y : ahead < behind) ? -1.0 : 1.0;

    // Both terms point at the mean hue; the second takes over where opposite hues cancel the first.
    vec2 apart = hue2 - hue1;
    vec2 hue = hue1 + hue2 + turn * vec2(apart.y, -apart.x);
    hue = length(hue) > TINY ? normalize(hue) : vec2(1.0, 0.0);
    vec2 twice = complex_product(hue, hue);
    float t = 1.0 - 0.17 * dot(hue, direction(30.0)) + 0.24 * twice.x
        + 0.32 * dot(complex_product(twice, hue), direction(-6.0))
        - 0.20 * dot(complex_product(twice, twice), direction(63.0));

    float from_middle = 0.5 * (lab1.x + lab2.x) - 50.0;
    float squared = from_middle * from_middle;
    float lightness_step = (lab2.x - lab1.x) / (1.0 + 0.015 * squared * inversesqrt(20.0 + squared));
    float chroma_step = (chroma2 - chroma1) / (1.0 + 0.045 * chroma);
    float hue_step = turn * sqrt(chroma1 * chroma2) * length(apart) / (1.0 + 0.015 * chroma * t);

    float from_blue = (180.0 + degrees(atan(-hue.y, -hue.x)) - 275.0) / 25.0;
    float rotation = -2.0 * chroma_weight(chroma) * sin(radians(60.0) * exp(-from_blue * from_blue));
    vec3 steps = vec3(lightness_step, chroma_step, hue_step);
    return sqrt(max(dot(steps, steps) + rotation * chroma_step * hue_step, 0.0));
}
