// The liquid crystal. A subpixel's opening, 0 to 1, moves exponentially towards the one its code drives.
// Time is counted in sub-frames.
#include "common/gamma.glsl"
#include "common/table.glsl"

uniform vec2 rise_fall_rates;
uniform sampler2D measured_rates;  // x: driven level; y: present level; both in 8 bits

vec4 driven_opening(vec4 codes) {
    return to_linear(codes / float(TOP_CODE));
}

vec4 crystal_rate(vec4 present, vec4 driven) {
#if MEASURED_RESPONSE
    ivec4 rows = ivec4(255.0 * to_level(clamp(present, 0.0, 1.0)) + 0.5);
    ivec4 columns = ivec4(255.0 * to_level(driven) + 0.5);
    vec4 rate = vec4(1.0);
    for (int c = 0; c < CHANNELS; c++) rate[c] = table_entry(measured_rates, ivec2(columns[c], rows[c])).r;
    return rate;
#elif CRYSTAL
    return mix(rise_fall_rates.yyyy, rise_fall_rates.xxxx, greaterThan(driven, present));
#else
    return vec4(1e6);  // as good as instant
#endif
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
    vec4 rate = crystal_rate(opening, driven);
    start = opening;
    opening = opening_after(start, driven, rate, 1.0);
    mean = opening_integral(start, opening, driven, rate, 1.0);
#else
    start = mean = opening = driven;
#endif
}
