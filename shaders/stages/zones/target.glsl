// The levels that the solver is working on.
#include "stages/zones/needs.glsl"

uniform sampler2D target_levels;
uniform sampler2D largest_needs;
uniform float level_floor;

ZoneLight within_limits(ZoneLight level) {
    return clamp(level, level_floor * here(largest_needs), ZoneLight(peak_level));
}
