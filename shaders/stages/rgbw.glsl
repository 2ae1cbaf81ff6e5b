// Four channels from three (CN1987987A, CN101017260A, KR101117980B1).
#include "stages/content.glsl"

#define WHITE_MIN 0
#define WHITE_RANGE 1
#define WHITE_MEAN 2

uniform vec3 alpha;  // what W is worth in each primary
uniform vec3 overflow_weights;

// The most W that leaves no channel negative.
float common_white(vec3 amplified) {
#if CHANNELS == 4
    return min3(amplified / alpha);
#else
    return 0.0;
#endif
}

// How many times brighter the colour is than the four subpixels can make it.
float excess(vec3 color) {
    return max(max3(color - alpha * common_white(color)), max3(color / (1.0 + alpha)));
}

float pick_white(vec3 amplified) {
#if WHITE_RULE == WHITE_RANGE
    return max3(amplified) - min3(amplified);
#elif WHITE_RULE == WHITE_MEAN
    return sum3(amplified) / 3.0;
#else
    return common_white(amplified);
#endif
}

// Scale the colour back to full scale, and let W stand in for what that takes away.
vec4 overflow_to_white(vec4 openings) {
    float largest = max(max3(openings.rgb), 1.0);
    vec3 surplus = openings.rgb * (largest - 1.0) / largest;
    return openings + vec4(-surplus, dot(overflow_weights, surplus));
}

vec4 rgbw(vec3 amplified, inout bool clipped) {
    float white = pick_white(amplified);
#if SPILL
    white = min(white, 1.0);
#endif
    vec4 openings = vec4(amplified - alpha * white, white);
    clipped = clipped || out_of_range(openings.rgb) || white > 1.0 + CLIP_TOLERANCE;
    openings = max(openings, 0.0);
#if OVERFLOW_TO_WHITE
    openings = overflow_to_white(openings);
#endif
    return min(openings, 1.0);
}
