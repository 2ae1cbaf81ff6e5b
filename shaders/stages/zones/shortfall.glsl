// The worst of what the cells lack.
#include "stages/zones/needs.glsl"

uniform sampler2D shortfall;

ZoneLight worst_shortfall(ivec2 first_zone, ivec2 last_zone) {
    ivec2 first = max(first_zone, 0) * cells_per_zone, end = min(last_zone + 1, grid) * cells_per_zone;
    ZoneLight worst = ZoneLight(0.0);
    for (int y = first.y; y < end.y; y++) {
        for (int x = first.x; x < end.x; x++) worst = max(worst, at(shortfall, ivec2(x, y)));
    }
    return worst;
}

ZoneLight shortfall_nearby() {
    return worst_shortfall(ivec2(gl_FragCoord.xy) - 1, ivec2(gl_FragCoord.xy) + 1);
}
