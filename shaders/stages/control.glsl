// What the statistics of the previous refresh decided for this one.

struct Control {
    vec4 dimming;  // of each sub-frame's light, 0 to 1
    float gain;
    float level;      // of the backlight; 1 is nominal
    float clip_bin;   // N of the histogram method
    float scene_cut;  // 1 if the previous refresh began a new shot

    // What the detectors remember.
    vec3 drift;       // the last change of the picture's mean colour
    float drift_age;  // ms
    float moving;     // 1 or 0, as is the next
    float in_doubt;   // the last comparison disagreed with `moving`

    float zone_mean;  // the mean level of the zones in force, for the CPU to read
    float unused;
};

layout(std140) uniform control_block {
    Control control;
};

uniform bool first_refresh;
uniform float span;  // refreshes since the last one that was simulated

// A smoothed value's next step. `easing` is the share of the way to go in one refresh, and the largest step.
float ease(float now, float target, vec2 easing, Control next) {
    const float ARRIVED = 1e-4;  // so that a still picture settles exactly
    if (next.scene_cut > 0.0 || easing.x >= 1.0 || abs(target - now) < ARRIVED) return target;
    if (span > 1.0) easing = vec2(1.0 - pow(1.0 - easing.x, span), span * easing.y);
    return now + clamp((target - now) * easing.x, -easing.y, easing.y);
}
