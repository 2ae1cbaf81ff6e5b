// All levels moved the same share of their way to the peak. So is the light, since the spread is linear.
#include "stages/zones/needs.glsl"

uniform sampler2D target_levels;
uniform sampler2D worst;

layout(location = 0) out ZoneLight level;

void main() {
    level = mix(here(target_levels), ZoneLight(peak_level), at(worst, ivec2(0)));
}
