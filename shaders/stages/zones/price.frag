// The price of lacking light. It rises while more samples lack it than the budget allows.
#include "stages/zones/needs.glsl"

uniform sampler2D pressure;  // the shares, spread back to the zones
uniform sampler2D price;
uniform float first_price;
uniform float zone_budget;
uniform bool is_first_step;

layout(location = 0) out float next_price;

void main() {
    float over_budget = zone_budget > 0.0 ? largest(zone_mean(pressure)) / zone_budget : 1.0;
    next_price = (is_first_step ? first_price : texelFetch(price, ivec2(0), 0).r) * pow(clamp(over_budget, 0.5, 2.0), 0.25);
}
