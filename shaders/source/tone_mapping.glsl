// A PQ or HLG signal to SDR, as source/colour/tone_mapping.py does it. A level is (nits / 10000)^(1/2.2).
#include "common/standard_gamma.glsl"

uniform sampler2D tone_gains;  // by the largest level: 65536 entries, in 256 rows

#if HLG
uniform vec3 hlg_curve;  // a, b and c of ITU-R BT.2100
uniform vec3 hlg_luminance;
uniform float hlg_power;  // the system gamma, as it acts on levels
uniform float hlg_peak;   // a level

vec3 hdr_levels(vec3 signal) {
    vec3 bright = (exp((signal - hlg_curve.z) / hlg_curve.x) + hlg_curve.y) / 12.0;
    vec3 scene = mix(signal * signal / 3.0, bright, greaterThan(signal, vec3(0.5)));
    return hlg_peak * pow(max(dot(hlg_luminance, scene), 1e-20), hlg_power) * root_2_2(vec4(scene, 0.0)).rgb;
}
#else
const int PQ_TERMS = 12;
uniform float pq_series[PQ_TERMS];  // in 2 * sqrt(signal) - 1, highest power first; it saves six powers

vec3 hdr_levels(vec3 signal) {
    vec3 x = 2.0 * sqrt(signal) - 1.0, sum = vec3(0.0);
    for (int i = 0; i < PQ_TERMS; i++) sum = sum * x + pq_series[i];
    return signal * sum;
}
#endif

vec3 tone_mapped(vec3 signal) {
    vec3 levels = hdr_levels(signal);
    int entry = clamp(int(65535.0 * max(levels.r, max(levels.g, levels.b))), 0, 65535);
    return clamp(levels * texelFetch(tone_gains, ivec2(entry & 255, entry >> 8), 0).r, 0.0, 1.0);
}
