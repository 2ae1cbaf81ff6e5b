// The second half of the spread.
#include "stages/zones/spread.glsl"

layout(location = 0) out ZoneLight sum;

void main() {
    sum = spread_down();
}
