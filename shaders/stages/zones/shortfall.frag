// The light that each cell lacks under the eased levels, to have enough of what it needs and the target gives it.
#include "stages/zones/spread.glsl"

uniform sampler2D target_light;
uniform sampler2D cell_needs[2];

layout(location = 0) out ZoneLight lacking;

void main() {
    const float ENOUGH = 0.85, UNNOTICED = 0.02;  // a share of the light that is wanted, less this much of the nominal
    ZoneLight eased = spread_down(), target = here(target_light);
    // Where there is a budget, the solver lights a speck in one frame and spends it in the next: go by the mean.
    ZoneLight needed = SAMPLED != 0 ? here(cell_needs[1]) / 16.0 : here(cell_needs[0]);
    lacking = max(ENOUGH * min(target, needed) - UNNOTICED - eased, 0.0);
}
