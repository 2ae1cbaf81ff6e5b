// The other statistics without compute shaders: each fragment sums a tile of the frame.
#include "stages/count.glsl"

layout(location = 0) out uvec4 counts;
layout(location = 1) out uvec4 color_sums;

void main() {
    ivec2 size = textureSize(content, 0), bars = letterbox_bars();
    ivec2 tile = (size + PARTS - 1) / PARTS, corner = ivec2(gl_FragCoord.xy) * tile;
    ivec2 start = max(corner, bars), end = min(corner + tile, size - bars);
    counts = color_sums = uvec4(0u);
    for (int y = start.y; y < end.y; y++) {
        for (int x = start.x; x < end.x; x++) {
            Counted pixel = count(content_level(ivec2(x, y)));
            counts.xyz += uvec3(pixel.counts);
            color_sums += to_fixed_point(pixel.color_parts, tile);
        }
    }
}
