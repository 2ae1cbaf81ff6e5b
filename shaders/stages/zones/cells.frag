// The needs of each cell's samples, or else of all its pixels.
#include "stages/zones/needs.glsl"

uniform sampler2D needs;

layout(location = 0) out ZoneLight cell_needs[2];  // the largest, and the sum

void main() {
    ivec2 cell = ivec2(gl_FragCoord.xy);
    ivec4 area = SAMPLED != 0 ? 4 * ivec4(cell, cell + 1) : pixels_of(cell);
    ZoneLight most = ZoneLight(0.0), sum = ZoneLight(0.0);
    for (int y = area.y; y < area.w; y++) {
        for (int x = area.x; x < area.z; x++) {
#if SAMPLED
            ZoneLight needed = at(needs, ivec2(x, y));
#else
            ZoneLight needed = need(ivec2(x, y), false);
#endif
            most = max(most, needed);
            sum += RULE == RULE_CORRECTED ? pow(needed, ZoneLight(1.0 / content_gamma)) : needed;
        }
    }
    cell_needs[0] = most;
    cell_needs[1] = sum;
}
