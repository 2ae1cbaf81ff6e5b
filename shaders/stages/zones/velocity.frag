// The slope of power plus price by each zone's level, with momentum.
#include "stages/zones/needs.glsl"

uniform sampler2D pressure;
uniform sampler2D price;
uniform sampler2D velocity;
uniform bool is_first_step;

layout(location = 0) out ZoneLight next_velocity;

void main() {
    ZoneLight slope = clamp(1.0 - texelFetch(price, ivec2(0), 0).r * here(pressure), -2.0, 1.0);
    next_velocity = is_first_step ? slope : 0.5 * here(velocity) + slope;
}
