// The share of each cell's samples that lack light; with no budget, whether any pixel does.
#include "stages/zones/spread.glsl"

uniform sampler2D needs;
uniform sampler2D cell_needs[2];

layout(location = 0) out ZoneLight share;

void main() {
    ZoneLight backlight = spread_down();
#if SAMPLED
    share = ZoneLight(0.0);
    for (int i = 0; i < 16; i++) {
        share += (1.0 - step(at(needs, 4 * ivec2(gl_FragCoord.xy) + ivec2(i % 4, i / 4)), backlight)) / 16.0;
    }
#else
    share = 1.0 - step(here(cell_needs[0]), backlight);
#endif
}
