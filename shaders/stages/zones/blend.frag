// All levels moved the same share of their way to the peak. So is the light, since the spread is linear.
#include "stages/zones/target.glsl"

uniform sampler2D scales;

layout(location = 0) out ZoneLight level;

void main() {
    level = mix(here(target_levels), ZoneLight(peak_level), min(texelFetch(scales, ivec2(0), 0).x, 1.0));
}
