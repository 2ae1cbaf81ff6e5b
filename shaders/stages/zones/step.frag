// One step down the slope. Its length goes by the needs nearby, so that a dark scene is solved as finely.
#include "stages/zones/target.glsl"

uniform sampler2D velocity;
uniform float rate;

layout(location = 0) out ZoneLight level;

void main() {
    ZoneLight reach = here(largest_needs);
    for (int i = 0; i < 9; i++) {
        ivec2 neighbor = clamp(ivec2(gl_FragCoord.xy) + ivec2(i % 3, i / 3) - 1, ivec2(0), grid - 1);
        reach = max(reach, 0.5 * at(largest_needs, neighbor));
    }
    level = within_limits(here(target_levels) - rate * reach * here(velocity));
}
