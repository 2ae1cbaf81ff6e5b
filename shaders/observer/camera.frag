// What a high-speed camera sees. Rows that the scan has not reached go on with the last refresh's data.
#include "observer/picture.glsl"

uniform vec2 shutter;  // when it opens and closes, in sub-frames since the top row got this refresh's first data

vec3 observe(Refresh r, ivec2 pixel) {
    vec2 times = shutter - row_delay(pixel.y);
    State last = state_at(pixel, last_state[1]);
    if (last.is_first) last = State(r.codes[SUBFRAMES - 1], r.start[SUBFRAMES - 1], true);

    vec2 before = clamp(times + 1.0, 0.0, 1.0);
    vec3 light = light_between(SUBFRAMES - 1, pixel, last.opening, driven_opening(last.frame_memory), before.x, before.y);
    for (int s = 0; s < SUBFRAMES; s++) {
        vec2 within = clamp(times - float(s), 0.0, 1.0);
        light += light_between(s, pixel, r.start[s], driven_opening(r.codes[s]), within.x, within.y);
    }
    // Exposed so that a pixel which is lit throughout looks as its whole sub-frame does.
    return expose(light * on_share / (shutter.y - shutter.x));
}
