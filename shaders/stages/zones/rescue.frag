// Raise the zones around a cell that is short of light, so that a moving highlight is not left in the dark.
#include "stages/zones/needs.glsl"

uniform sampler2D shortfall;
uniform sampler2D eased_levels;
uniform sampler2D target_levels;

layout(location = 0) out ZoneLight level;

void main() {
    ivec2 zone = ivec2(gl_FragCoord.xy);
    ivec2 first = max(zone - 1, 0) * cells_per_zone, end = min(zone + 2, grid) * cells_per_zone;
    ZoneLight share = ZoneLight(0.0), eased = here(eased_levels);
    for (int y = first.y; y < end.y; y++) {
        for (int x = first.x; x < end.x; x++) share = max(share, at(shortfall, ivec2(x, y)));
    }
    level = eased + share * max(here(target_levels) - eased, 0.0);
}
