// The tone curve of a boosted backlight (CN1288616C).

uniform float knee;  // linear light up to which tones keep their nominal luminance

// Above the knee a parabola leaves the straight line with no kink, and reaches the boosted peak at 1.
vec3 hold_dark_tones(vec3 light, float level) {
    vec3 above = max(light - knee, 0.0) / (1.0 - knee);
    return (light + (level - 1.0) * above * above) / level;
}
