// The share of each cell's samples that lack light; with no budget, whether any pixel does.
#include "stages/zones/spread.glsl"

uniform sampler2D needs;
uniform sampler2D cell_needs[2];
uniform float rate;

layout(location = 0) out ZoneLight share;

// A ramp as wide as a few steps. With a sharp edge, rounding would break a flat field up into ripples.
ZoneLight lack(ZoneLight needed, ZoneLight backlight) {
    return clamp((needed - backlight) / (4.0 * rate * needed + 1e-9), 0.0, 1.0);
}

void main() {
    ZoneLight backlight = spread_down();
#if SAMPLED
    share = ZoneLight(0.0);
    for (int i = 0; i < 16; i++) {
        share += lack(at(needs, 4 * ivec2(gl_FragCoord.xy) + ivec2(i % 4, i / 4)), backlight) / 16.0;
    }
#else
    share = lack(here(cell_needs[0]), backlight);
#endif
}
