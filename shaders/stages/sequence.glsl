// From a pixel of content to the codes that each sub-frame should show, before overdrive.
#include "stages/content.glsl"
#include "stages/control.glsl"
#include "stages/rgbw.glsl"
#include "stages/solve.glsl"
#include "stages/boost.glsl"

#define DATA_SINGLE 0
#define DATA_REPEAT 1
#define DATA_SPLIT 2
#define DATA_SOLVED 3
#define DATA_FIELDS 4

// Codes are whole numbers, carried in floats. Several passes work them out, and all must round alike.
vec4 quantise(vec4 level) {
    precise vec4 codes = floor(level * float(TOP_CODE) + 0.5);
    return vec4(codes.rgb, CHANNELS == 4 ? codes.a : 0.0);
}

vec4 encode(vec4 opening) {
    return quantise(to_level(opening));
}

vec4 white_subframe(vec3 light, inout bool clipped) {
#if MAPS_PRIMARIES
    clipped = out_of_range(light);
    light = clamp(light, 0.0, 1.0);
#endif
#if CHANNELS == 4
    return generate_rgbw(control.gain * light, clipped);
#else
    return vec4(light, 0.0);
#endif
}

void subframe_data(vec3 level, vec3 light, out vec4 data[SUBFRAMES], out bool clipped) {
    clipped = false;
#if BOOST
    light = hold_dark_tones(light, control.level);
#endif
    light = to_panel_primaries(light);

#if DATA == DATA_SOLVED
    solve_subframes(control.gain * light, data, clipped);
    data[0] = encode(data[0]);
    for (int s = 1; s < SUBFRAMES; s++) data[s] = encode(data[s].rrrr);
#elif CHANNELS == 3 && !MAPS_PRIMARIES && !BOOST
    data[0] = quantise(level.rgbb);  // nothing happens in linear light, so there is no need to go there
#else
    vec4 codes = encode(white_subframe(light, clipped));
    for (int s = 0; s < SUBFRAMES; s++) {
        if (DATA == DATA_FIELDS) data[s] = vec4(vec3(codes[s]), 0.0);
        else if (DATA == DATA_SPLIT && s > 0) data[s] = vec4(0.0, 0.0, 0.0, codes.a);
        else data[s] = codes;
    }
#endif
}
