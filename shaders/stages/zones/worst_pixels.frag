// The share of its way to the peak that the light must go for each cell's worst pixel.
#include "stages/zones/needs.glsl"

uniform sampler2D target_field;
uniform bool is_last;  // all zones follow now, and that is not spent on a pixel which would clip even so

layout(location = 0) out ZoneLight share;

void main() {
    ivec4 area = pixels_of(ivec2(gl_FragCoord.xy));
    share = ZoneLight(0.0);
    for (int y = area.y; y < area.w; y++) {
        for (int x = area.x; x < area.z; x++) {
            ZoneLight needed = need(ivec2(x, y), false), backlight = interpolated(target_field, ivec2(x, y));
            if (is_last) needed *= step(needed, ZoneLight(peak_level * (1.0 + CLIP_TOLERANCE)));
            needed = min(needed, peak_level);
            share = max(share, (needed - backlight) / max(peak_level - backlight, 1e-6));
        }
    }
}
