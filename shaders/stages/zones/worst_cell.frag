// What the worst cell asks.
#include "stages/zones/needs.glsl"

uniform sampler2D cell_worst;

layout(location = 0) out vec2 worst;

void main() {
    ivec2 cells = grid * cells_per_zone;
    worst = vec2(0.0);
    for (int i = 0; i < cells.x * cells.y; i++) worst.x = max(worst.x, texelFetch(cell_worst, ivec2(i % cells.x, i / cells.x), 0).r);
}
