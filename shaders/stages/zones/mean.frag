// The zones' mean level, which is their power.
#include "stages/zones/needs.glsl"

uniform sampler2D levels;

layout(location = 0) out float power;

void main() {
    power = sum3(vec3(zone_mean(levels))) / 3.0;
}
