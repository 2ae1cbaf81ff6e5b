// One pixel through one refresh: content, controller, panel.
//
// Every pass that needs codes or light calls refresh() and takes what it wants; the compiler drops the rest.
// It reads only what the previous refresh left, so any number of passes see the same thing.
#include "stages/sequence.glsl"
#include "stages/overdrive.glsl"
#include "stages/crystal.glsl"
#include "stages/light.glsl"
#include "state.glsl"

uniform usampler2D last_state;
uniform bool first_refresh;  // memory and crystal start at this frame's own values

struct Refresh {
    vec3 source;  // linear, in the content's primaries
    bool clipped;
    vec4 data[SUBFRAMES];   // codes before overdrive
    vec4 codes[SUBFRAMES];  // what the column drivers get
    vec4 start[SUBFRAMES];  // opening as the sub-frame begins
    vec4 mean[SUBFRAMES];   // mean opening over the sub-frame
    vec4 end;               // opening as the refresh ends
    vec3 light;             // mean over the refresh
};

void run_controller(vec3 level, vec4 frame_memory, inout Refresh r) {
    r.source = to_linear(level);
    subframe_data(level, r.source, r.data, r.clipped);
    r.codes = r.data;
#if OVERDRIVE
    r.codes[0] = overdrive(first_refresh ? r.data[0] : frame_memory, r.data[0]);
#if DATA != DATA_REPEAT  // repeated data makes no further transition
    for (int s = 1; s < SUBFRAMES; s++) r.codes[s] = overdrive(r.data[s - 1], r.data[s]);
#endif
#endif
}

void run_panel(ivec2 pixel, vec4 opening, inout Refresh r) {
#if RESPONSE
    r.end = first_refresh ? driven_opening(r.codes[0]) : opening;
#endif
    r.light = vec3(0.0);
    for (int s = 0; s < SUBFRAMES; s++) {
        vec4 driven = driven_opening(r.codes[s]);
#if RESPONSE
        r.start[s] = r.end;
        vec4 rate = crystal_rate(r.start[s], driven);
        r.end = opening_after(r.start[s], driven, rate, 1.0);
        r.mean[s] = opening_integral(r.start[s], r.end, driven, rate, 1.0);
#else
        r.start[s] = r.mean[s] = r.end = driven;
#endif
        r.light += subframe_light(s, pixel, r.mean[s]);
    }
}

Refresh refresh(ivec2 pixel, vec3 level) {
#if OVERDRIVE || RESPONSE
    State last = unpack_state(texelFetch(last_state, pixel, 0));
#else
    State last = State(vec4(0.0), vec4(0.0));
#endif
    Refresh r;
    run_controller(level, last.frame_memory, r);
    run_panel(pixel, last.opening, r);
    return r;
}

Refresh refresh(ivec2 pixel) {
    return refresh(pixel, content_level(pixel));
}
