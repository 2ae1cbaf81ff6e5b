// Turn a frame's totals into the gain, backlight level and dimming of the next refresh.

layout(local_size_x = 64) in;

#include "stages/control.glsl"
#include "stages/dimming.glsl"
#include "stages/gain.glsl"
#include "stages/motion_gate.glsl"
#include "stages/scene_cut.glsl"

uniform bool first_refresh;
uniform float matched_level;   // the level at which a gain of 1 is as bright as the rgb panel; 0 if not matching
uniform vec2 gain_easing;      // share of the way to go in one refresh, and the largest step
uniform vec2 backlight_easing;

layout(std430) writeonly buffer next_control_block {
    Control next;
};

float ease(float now, float target, vec2 easing, bool cut) {
    const float ARRIVED = 1e-4;  // so that a still picture settles exactly
    if (cut || easing.x >= 1.0 || abs(target - now) < ARRIVED) return target;
    return now + clamp((target - now) * easing.x, -easing.y, easing.y);
}

void main() {
    ivec2 bars = letterbox_bars(textureSize(content, 0));
    ivec2 size = textureSize(content, 0) - 2 * bars;
    compare_with_last_frame(bars, size);
    if (gl_LocalInvocationIndex != 0u) return;

    bool cut = first_refresh || is_scene_cut();
    uint pixels = uint(size.x * size.y);
    int clip_bin = GAIN_METHOD == GAIN_HISTOGRAM ? find_clip_bin(pixels) : 0;
    float gain = ease(control.gain, target_gain(pixels, clip_bin), gain_easing, cut);

    float level = matched_level > 0.0 ? matched_level / gain : 1.0;
#if BOOST
    bool may_boost = true;
#if MOTION_GATE
    may_boost = picture_is_moving();
#endif
    level = ease(control.level, may_boost ? boost_level(pixels) : 1.0, backlight_easing, cut);
#endif

    vec4 dimming = led_dimming();
    for (int s = 1; s < SUBFRAMES; s++) dimming[s] = ease(control.dimming[s], dimming[s], backlight_easing, cut);

    next = Control(dimming, gain, level, float(clip_bin), float(cut));
}
