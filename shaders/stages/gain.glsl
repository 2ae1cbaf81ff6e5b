// The gain that a frame's totals call for.
#include "common/ratio.glsl"
#include "stages/count.glsl"

uniform float max_gain;
uniform float fixed_gain;
uniform float gain_exponent;
uniform uvec2 clip_budget;  // as a count, and as millionths of the frame; the one not in use is 0

// N of CN1987987A: counting down from the most saturated pixels, the bin that breaks the budget.
int find_clip_bin(uint pixels) {
    uint sum = 0u;
    for (int bin = BINS - 1; bin > 0; bin--) {
        sum += totals.histogram[bin];
        if (sum > clip_budget.x && ratio_exceeds(sum, pixels, clip_budget.y)) return bin;
    }
    return 0;
}

float target_gain(uint pixels, int clip_bin) {
#if GAIN_METHOD == GAIN_HISTOGRAM
    float gain = 255.0 / float(clip_bin + 1);
#elif GAIN_METHOD == GAIN_ACHROMATIC
    float gain = 1.0 + (max_gain - 1.0) * pow(float(totals.achromatic) / float(pixels), gain_exponent);
#else
    float gain = fixed_gain;
#endif
    return clamp(gain, 1.0, max_gain);
}
