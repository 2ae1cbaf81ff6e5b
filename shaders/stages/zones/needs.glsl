// The least backlight that can show a pixel, and the cells in which the passes go over the frame.
#include "stages/zones.glsl"

#define RULE_SOLVED 0
#define RULE_MAX 1
#define RULE_MEAN 2
#define RULE_CORRECTED 3

uniform ivec2 grid;
uniform ivec2 cells_per_zone;
uniform float peak_level;

float largest(float level) { return level; }
float largest(vec3 level) { return max3(level); }

ZoneLight at(sampler2D levels, ivec2 texel) {
    return ZoneLight(texelFetch(levels, texel, 0));
}

ZoneLight here(sampler2D levels) {
    return at(levels, ivec2(gl_FragCoord.xy));
}

ZoneLight zone_mean(sampler2D levels) {
    ZoneLight sum = ZoneLight(0.0);
    for (int y = 0; y < grid.y; y++) {
        for (int x = 0; x < grid.x; x++) sum += at(levels, ivec2(x, y));
    }
    return sum / float(grid.x * grid.y);
}

vec3 wanted_light(ivec2 pixel) {
    bool clipped = false;
    return into_range(to_panel_primaries(content_light(content_level(pixel))), clipped);
}

// How many times too bright for the subpixels an amplified colour is.
float demand(vec3 amplified) {
    return CHANNELS == 4 ? excess(amplified) : max3(amplified);
}

// LEDs of three colours follow the pixel's own, and may count on W only where the result is checked by samples.
ZoneLight need(ivec2 pixel, bool counts_on_white) {
    vec3 amplified = nominal_gain * wanted_light(pixel);
#if RGB_ZONES
    return amplified * (counts_on_white ? demand(amplified) / max(max3(amplified), 1e-9) : 1.0);
#else
    return demand(amplified);
#endif
}

// Left, top, right and bottom. On a panel with fewer pixels than cells, several cells share a pixel.
ivec4 pixels_of(ivec2 cell) {
    ivec2 size = textureSize(content, 0), cells = grid * cells_per_zone, first = cell * size / cells;
    return ivec4(first, max((cell + 1) * size / cells, first + 1));
}
