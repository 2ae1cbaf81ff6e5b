// The powers 2.2 and 1 / 2.2 of values from 0 to 1, as polynomials in repeated square roots. On a software
// renderer they cost half of pow(); on a GPU, about the same. Both are minimax fits of the error in codes,
// which stays below 0.01 of a 10-bit code, and both keep 0 and 1.

vec4 power_2_2(vec4 level) {
    vec4 t2 = sqrt(level), t = sqrt(t2);
    return level * level * (0.0285893738 + 1.41148067 * t + t2 * (-1.12113321 + 1.46193531 * t)
        + level * (-1.2849964 + 0.639872701 * t - 0.135748446 * t2));
}

vec4 root_2_2(vec4 light) {
    vec4 t4 = sqrt(light), t2 = sqrt(t4), t = sqrt(t2);
    return t2 * (-0.00581564696 + 0.169347494 * t)
        + t4 * (1.20444825 - 0.600323162 * t + t2 * (0.30290353 - 0.0705604686 * t));
}
