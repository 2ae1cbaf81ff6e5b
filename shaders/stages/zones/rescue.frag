// Raise the zones around a cell that is short of light, so that a moving highlight is not left in the dark.
#include "stages/zones/shortfall.glsl"

uniform sampler2D eased_levels;

layout(location = 0) out ZoneLight level;

void main() {
    const float NEAR_SHARE = 0.8;  // of a cell's light that comes from the nine zones around it
    level = min(here(eased_levels) + shortfall_nearby() / NEAR_SHARE, peak_level);
}
