// What the worst cell asks.
#include "stages/zones/shortfall.glsl"

layout(location = 0) out ZoneLight share;

void main() {
    share = worst_shortfall(ivec2(0), grid);
}
