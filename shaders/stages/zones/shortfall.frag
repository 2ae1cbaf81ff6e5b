// How far the eased levels must jump towards their targets for each cell to have enough of its light.
#include "stages/zones/spread.glsl"

uniform sampler2D target_light;

layout(location = 0) out ZoneLight share;

void main() {
    const float ENOUGH = 0.85, UNNOTICED = 0.02;  // a share of the target's light, less this much of the nominal
    ZoneLight eased = spread_down(), target = here(target_light);
    share = max(ENOUGH * target - UNNOTICED - eased, 0.0) / max(target - eased, UNNOTICED);
}
