// One step down the slope of power plus price. Its length goes by the needs nearby, so dark scenes are solved finely.
#include "stages/zones/target.glsl"

uniform sampler2D pressure;
uniform sampler2D price;
uniform float rate;

layout(location = 0) out ZoneLight level;

void main() {
    ZoneLight reach = here(largest_needs);
    for (int i = 0; i < 9; i++) {
        ivec2 neighbor = clamp(ivec2(gl_FragCoord.xy) + ivec2(i % 3, i / 3) - 1, ivec2(0), grid - 1);
        reach = max(reach, 0.5 * at(largest_needs, neighbor));
    }
    ZoneLight slope = clamp(1.0 - texelFetch(price, ivec2(0), 0).r * here(pressure), -2.0, 1.0);
    level = within_limits(here(target_levels) - rate * reach * slope);
}
