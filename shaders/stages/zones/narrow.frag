// Keep the interval below the least scale that no more ratios exceed than the budget allows.
#include "stages/zones/search.glsl"

uniform usampler2D ratio_counts;
uniform float zone_budget;

layout(location = 0) out vec2 found;

void main() {
    ivec2 tiles = textureSize(ratio_counts, 0);
    uvec4 counts[4] = uvec4[4](uvec4(0u), uvec4(0u), uvec4(0u), uvec4(0u));
    for (int tile = 0; tile < tiles.x * tiles.y; tile++) {
        uvec4 words = texelFetch(ratio_counts, ivec2(tile % tiles.x, tile / tiles.x), 0);
        for (int i = 0; i < 4; i++) counts[i] += words >> 8 * i & 255u;
    }
    float allowed = zone_budget * float(tiles.x * tiles.y * TILE_SIDE * TILE_SIDE), exceeding = 0.0, intervals = 17.0;
    for (int bin = 15; bin >= 0; bin--) {
        exceeding += float(counts[bin % 4][bin / 4]);
        if (exceeding <= allowed) intervals = float(bin + 1);
    }
    vec2 range = search_range();
    found = vec2(exp2(range.x + intervals * range.y), range.y / 17.0);
}
