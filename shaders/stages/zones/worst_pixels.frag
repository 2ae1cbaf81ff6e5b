// What each cell's worst pixel asks: a scale of the levels, or a share of their way to the peak.
#include "stages/zones/needs.glsl"

uniform sampler2D target_field;
uniform bool towards_peak;

layout(location = 0) out float worst;

void main() {
    const float FAINT = 0.02;  // a faint pixel in the dark would ask for a huge scale, so it is left to the blend
    ivec4 area = pixels_of(ivec2(gl_FragCoord.xy));
    worst = 0.0;
    for (int y = area.y; y < area.w; y++) {
        for (int x = area.x; x < area.z; x++) {
            ZoneLight needed = min(need(ivec2(x, y), false), peak_level), backlight = interpolated(target_field, ivec2(x, y));
            ZoneLight share = (needed - backlight) / max(peak_level - backlight, 1e-6), scale = needed / max(backlight, FAINT);
            worst = max(worst, largest(towards_peak ? share : scale));
        }
    }
}
