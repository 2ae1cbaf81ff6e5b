// The light that reaches one point of the retina while the eye follows sideways motion. The point sweeps over
// `velocity` pixels in a refresh, and gets from each what it sends out in just the time that it is looked at.
#include "stages/crystal.glsl"
#include "stages/light.glsl"

uniform sampler2D trace[SUBFRAMES * (1 + CRYSTAL)];  // see observer/trace.frag
uniform float velocity;  // pixels per refresh, to the right
uniform bool wraps;      // the picture scrolls with wrap-around

ivec2 on_panel(int x, int y) {
    int width = int(panel_size.x);
    return ivec2(wraps ? x - width * int(floor((float(x) + 0.5) / panel_size.x)) : clamp(x, 0, width - 1), y);
}

// The mean opening of a pixel between two times of a sub-frame, times their distance.
vec4 traced_integral(int s, ivec2 pixel, float from, float to) {
    vec4 driven = texelFetch(trace[s], pixel, 0);
#if CRYSTAL
    vec4 start = texelFetch(trace[SUBFRAMES + s], pixel, 0);
    vec4 rate = crystal_rate(start, driven);
    vec4 before = opening_after(start, driven, rate, from);
    return opening_integral(before, opening_after(start, driven, rate, to), driven, rate, to - from);
#else
    return driven * (to - from);
#endif
}

// `gaze` is where the point rests in the middle of the refresh.
vec3 pursued_light(vec2 gaze) {
    float sweep = velocity / float(SUBFRAMES);
    bool rests = abs(sweep) < 1e-3;
    vec3 light = vec3(0.0);
    for (int s = 0; s < SUBFRAMES; s++) {
        float origin = gaze.x + sweep * (float(s) - 0.5 * float(SUBFRAMES));
        int first = int(floor(min(origin, origin + sweep)));
        int last = rests ? first : int(floor(max(origin, origin + sweep)));
        vec4 opening = vec4(0.0);
        for (int x = first; x <= last; x++) {
            vec2 times = rests ? vec2(0.0, 1.0) : clamp((vec2(x, x + 1) - origin) / sweep, 0.0, 1.0);
            opening += traced_integral(s, on_panel(x, int(gaze.y)), min(times.x, times.y), max(times.x, times.y));
        }
        light += subframe_light(s, on_panel(first, int(gaze.y)), opening);
    }
    return light;
}
