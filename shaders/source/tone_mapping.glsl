// A PQ or HLG signal to codes, as source/colour/tone_mapping.py does it. A level is (nits / 10000)^(1/2.2).
#include "common/pq.glsl"
#include "common/standard_gamma.glsl"

uniform sampler2D tone_gains;  // by the largest level: 65536 entries, in 256 rows

#if HLG
const float HLG_A = 0.17883277, HLG_B = 0.28466892, HLG_C = 0.55991073;
const vec3 LUMINANCE = vec3(0.2627, 0.6780, 0.0593);

uniform float hlg_peak_level;
uniform float hlg_exponent;

vec3 hdr_levels(vec3 signal) {
    vec3 bright = (exp((signal - HLG_C) / HLG_A) + HLG_B) / 12.0;
    vec3 scene = mix(signal * signal / 3.0, bright, greaterThan(signal, vec3(0.5)));
    float display_gain = pow(max(dot(LUMINANCE, scene), 1e-20), hlg_exponent);
    return hlg_peak_level * display_gain * root_2_2(vec4(scene, 0.0)).rgb;
}
#elif NATIVE_HDR
// In full, since zones show shadows that the series below is too coarse for.
vec3 hdr_levels(vec3 signal) {
    return pq_to_level(signal, 2.2);
}
#else
// Level over signal, as a polynomial in 2 * sqrt(signal) - 1, highest power first. It saves six powers, and is a
// least-squares fit that is right to 0.03 of an 8-bit SDR code.
const float PQ_SERIES[12] = float[](
    0.052360275, 0.07633094, -0.15003799, 0.02940488, 0.16136978, 0.047673799,
    0.043510204, 0.13642444, 0.14174569, 0.17960408, 0.15347577, 0.12812175);

vec3 hdr_levels(vec3 signal) {
    vec3 x = 2.0 * sqrt(signal) - 1.0, sum = vec3(0.0);
    for (int i = 0; i < PQ_SERIES.length(); i++) sum = sum * x + PQ_SERIES[i];
    return signal * sum;
}
#endif

vec3 tone_mapped(vec3 signal) {
    vec3 levels = hdr_levels(signal);
    int entry = clamp(int(65535.0 * max(levels.r, max(levels.g, levels.b))), 0, 65535);
    return clamp(levels * texelFetch(tone_gains, ivec2(entry & 255, entry >> 8), 0).r, 0.0, 1.0);
}
