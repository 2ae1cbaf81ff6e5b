// This frame's samples, and their comparison with the last one's, summed in parts for scene_cut.glsl.
#include "common/byte_counts.glsl"
#include "common/vector.glsl"
#include "stages/letterbox.glsl"
#include "stages/scene_cut/grid.glsl"

const float VISIBLE_CHANGE = 0.05 * 255.0;

uniform usampler2D last_samples;

layout(location = 0) out uvec4 texel;

// 8-bit codes, and their bin in the colour histogram.
uvec4 sample_at(ivec2 place) {
    ivec2 corner = letterbox_bars(), size = textureSize(content, 0) - 2 * corner;
    ivec3 codes = ivec3(255.0 * content_level(corner + (2 * place + 1) * size / (2 * GRID)) + 0.5);
    ivec3 steps = min(codes * STEPS / 255, STEPS - 1);
    return uvec4(codes, (steps.r * STEPS + steps.g) * STEPS + steps.b);
}

uvec4 term(int column, vec4 now, vec4 before) {
    vec3 change = now.rgb - before.rgb;
    float a = sum3(now.rgb), b = sum3(before.rgb);
    vec4 figures = column == CHANGE_COLUMN ? vec4(change, max3(abs(change)) > VISIBLE_CHANGE) : vec4(a, a * a, b * b, a * b);
    uvec4 colors = one_in_byte(int(now.a) - 16 * column) - one_in_byte(int(before.a) - 16 * column);
    return column < COLOR_COLUMNS ? colors : uvec4(ivec4(figures));
}

uvec4 compared(int column, int band) {
    const int ROWS = GRID / BANDS;
    uvec4 sums = uvec4(column < COLOR_COLUMNS ? 0x80808080u : 0u);
    for (int y = band * ROWS; y < (band + 1) * ROWS; y++) {
        for (int x = 0; x < GRID; x++) {
            sums += term(column, vec4(sample_at(ivec2(x, y))), vec4(texelFetch(last_samples, ivec2(x, y), 0)));
        }
    }
    return sums;
}

void main() {
    ivec2 place = ivec2(gl_FragCoord.xy);
    texel = uvec4(0u);
    if (place.y < GRID) texel = sample_at(place);
    else if (place.x <= MOMENTS_COLUMN) texel = compared(place.x, place.y - GRID);
}
