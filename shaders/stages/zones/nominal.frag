// The levels before there are any statistics.
#include "stages/zones/needs.glsl"

layout(location = 0) out ZoneLight level;

void main() {
    level = ZoneLight(1.0);
}
