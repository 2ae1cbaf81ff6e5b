// All levels scaled alike, where they would take too much power.
#include "stages/zones/needs.glsl"

uniform sampler2D wanted_levels;
uniform sampler2D mean_level;
uniform float power_limit;

layout(location = 0) out ZoneLight level;

void main() {
    level = here(wanted_levels) * power_limit / max(texelFetch(mean_level, ivec2(0), 0).r, power_limit);
}
