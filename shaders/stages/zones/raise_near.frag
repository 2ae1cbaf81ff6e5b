// The zones around a pixel that lacks light, moved towards the peak.
#include "stages/zones/shortfall.glsl"

uniform sampler2D target_levels;

layout(location = 0) out ZoneLight level;

void main() {
    const float NEAR_SHARE = 0.6;  // that the eight neighbours give of the light that is not a zone's own
    level = mix(here(target_levels), ZoneLight(peak_level), min(shortfall_nearby() / NEAR_SHARE, 1.0));
}
