// The backlight level (CN1288616C) and the LED dimming (CN101017260A) that a frame's totals call for.
#include "common/ratio.glsl"
#include "stages/count.glsl"

uniform bool majority;
uniform uvec3 bright_shares;  // for each boost row, in millionths
uniform uvec3 dark_ratios;    // for each boost row, in millionths
uniform vec3 boost_levels;
uniform ivec3 led_colors;     // for each coloured sub-frame: 0 cyan, 1 yellow, 2 magenta

float boost_level(uint pixels) {
    if (majority) return totals.bright > totals.dark ? boost_levels[0] : 1.0;
    for (int row = 0; row < 3; row++) {
        if (ratio_exceeds(totals.bright, 3u * pixels, bright_shares[row])
            && ratio_exceeds(totals.dark, totals.bright, dark_ratios[row])) return boost_levels[row];
    }
    return 1.0;
}

float color_sum(int which) {
    return float(totals.color_sums[2 * which]) + 4294967296.0 * float(totals.color_sums[2 * which + 1]);
}

vec4 led_dimming() {
    vec4 dimming = vec4(1.0);
#if COLOR_SHARES
    for (int s = 1; s < SUBFRAMES; s++) dimming[s] = color_sum(led_colors[s - 1]) / max(color_sum(3), 1.0);
#endif
    return dimming;
}
