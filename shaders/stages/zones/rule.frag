// Each zone's level from its own needs alone. The solver starts from the largest.
#include "stages/zones/needs.glsl"

uniform sampler2D cell_needs[2];

layout(location = 0) out ZoneLight level;

void main() {
    ZoneLight most = ZoneLight(0.0), sum = ZoneLight(0.0);
    int pixels = 0;
    for (int i = 0; i < cells_per_zone.x * cells_per_zone.y; i++) {
        ivec2 cell = ivec2(gl_FragCoord.xy) * cells_per_zone + ivec2(i % cells_per_zone.x, i / cells_per_zone.x);
        ivec4 area = pixels_of(cell);
        most = max(most, at(cell_needs[0], cell));
        sum += at(cell_needs[1], cell);
        pixels += (area.z - area.x) * (area.w - area.y);
    }
    level = RULE == RULE_MEAN ? sum / float(pixels) : most;
#if RULE == RULE_CORRECTED
    ZoneLight mean = sum / float(pixels), gap = pow(most, ZoneLight(1.0 / content_gamma)) - mean;
    level = pow(max(mean + 0.5 * (gap + gap * gap), 0.0), ZoneLight(content_gamma));
#endif
    level = min(level, peak_level);
}
