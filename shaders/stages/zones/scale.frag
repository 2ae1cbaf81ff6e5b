// All levels scaled alike.
#include "stages/zones/target.glsl"

uniform sampler2D scales;

layout(location = 0) out ZoneLight level;

void main() {
    level = within_limits(here(target_levels) * texelFetch(scales, ivec2(0), 0).x);
}
