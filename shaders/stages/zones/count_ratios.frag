// A tile's ratios, counted by the last of the tried scales that they exceed.
#include "common/byte_counts.glsl"
#include "stages/zones/search.glsl"

uniform sampler2D ratios;

layout(location = 0) out uvec4 counts;

void main() {
    vec2 range = search_range();
    counts = uvec4(0u);
    for (int i = 0; i < TILE_SIDE * TILE_SIDE; i++) {
        float octaves = texelFetch(ratios, TILE_SIDE * ivec2(gl_FragCoord.xy) + ivec2(i % TILE_SIDE, i / TILE_SIDE), 0).r;
        counts += one_in_byte(int(clamp(ceil((octaves - range.x) / range.y), 0.0, 17.0)) - 2);
    }
}
