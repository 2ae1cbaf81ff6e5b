// The need at 4x4 points of each cell.
#include "stages/zones/needs.glsl"

layout(location = 0) out ZoneLight sampled;

void main() {
    ivec2 points = 4 * grid * cells_per_zone;
    sampled = need((2 * ivec2(gl_FragCoord.xy) + 1) * textureSize(content, 0) / (2 * points), true);
}
