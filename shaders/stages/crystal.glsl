// The liquid crystal. A subpixel's opening, 0 to 1, moves exponentially towards the one its code drives.
// Time is counted in sub-frames.
#include "common/gamma.glsl"
#include "common/table.glsl"

uniform vec2 rise_fall_rates;
uniform sampler2D measured_rates;  // x: driven level; y: present level; both in 8 bits

vec4 driven_opening(vec4 codes) {
    return to_linear(codes / float(TOP_CODE));
}

// Each subpixel's rate or, where there are only two, the rising and the falling one. What is worked out from those
// is then the same for every subpixel and sub-frame, and for_each_subpixel() hands it out.
vec4 distinct_rates(vec4 present, vec4 driven) {
#if MEASURED_RESPONSE
    ivec4 rows = ivec4(255.0 * to_level(clamp(present, 0.0, 1.0)) + 0.5);
    ivec4 columns = ivec4(255.0 * to_level(driven) + 0.5);
    vec4 rate = vec4(1.0);
    for (int c = 0; c < CHANNELS; c++) rate[c] = table_entry(measured_rates, ivec2(columns[c], rows[c])).r;
    return rate;
#elif CRYSTAL
    return rise_fall_rates.xyxy;
#else
    return vec4(1e6);  // as good as instant
#endif
}

vec4 for_each_subpixel(vec4 by_rate, vec4 present, vec4 driven) {
    return MEASURED_RESPONSE != 0 ? by_rate : mix(by_rate.yyyy, by_rate.xxxx, greaterThan(driven, present));
}

vec4 crystal_rate(vec4 present, vec4 driven) {
    return for_each_subpixel(distinct_rates(present, driven), present, driven);
}

vec4 opening_after(vec4 present, vec4 driven, vec4 rate, float time) {
    return driven + (present - driven) * exp(-rate * time);
}

// The integral of the opening over a stretch of time, from its values at both ends.
vec4 opening_integral(vec4 before, vec4 after, vec4 driven, vec4 rate, float duration) {
    return driven * duration + (before - after) / rate;
}

// The same between two times of a sub-frame.
vec4 opening_between(vec4 start, vec4 driven, float from, float to) {
#if CRYSTAL
    vec4 rate = crystal_rate(start, driven), before = opening_after(start, driven, rate, from);
    return opening_integral(before, opening_after(start, driven, rate, to), driven, rate, to - from);
#else
    return driven * (to - from);
#endif
}

// Take the opening through one sub-frame.
void crystal(vec4 driven, inout vec4 opening, out vec4 start, out vec4 mean) {
#if CRYSTAL
    // Both are linear in the gap, so they are found for a step from 1 to 0.
    vec4 rates = distinct_rates(opening, driven), left = opening_after(vec4(1.0), vec4(0.0), rates, 1.0);
    vec4 mean_left = opening_integral(vec4(1.0), left, vec4(0.0), rates, 1.0);
    start = opening;
    opening = driven + (start - driven) * for_each_subpixel(left, start, driven);
    mean = driven + (start - driven) * for_each_subpixel(mean_left, start, driven);
#else
    start = mean = opening = driven;
#endif
}
