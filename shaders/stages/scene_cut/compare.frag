// This frame's samples against the last one's, summed in parts for scene_cut.glsl.
#include "common/byte_counts.glsl"
#include "common/vector.glsl"
#include "stages/scene_cut/grid.glsl"

const float VISIBLE_CHANGE = 0.05 * 255.0;

uniform sampler2D samples;
uniform sampler2D last_samples;

layout(location = 0) out uvec4 sums;

uvec4 term(int column, vec4 now, vec4 before) {
    vec3 change = now.rgb - before.rgb;
    float a = sum3(now.rgb), b = sum3(before.rgb);
    vec4 figures = column == CHANGE_COLUMN ? vec4(change, max3(abs(change)) > VISIBLE_CHANGE) : vec4(a, a * a, b * b, a * b);
    uvec4 colors = one_in_byte(int(now.a) - 16 * column) - one_in_byte(int(before.a) - 16 * column);
    return column < COLOR_COLUMNS ? colors : uvec4(ivec4(figures));
}

void main() {
    const int ROWS = GRID / BANDS;
    ivec2 part = ivec2(gl_FragCoord.xy);
    sums = uvec4(part.x < COLOR_COLUMNS ? 0x80808080u : 0u);
    for (int y = part.y * ROWS; y < (part.y + 1) * ROWS; y++) {
        for (int x = 0; x < GRID; x++) {
            sums += term(part.x, texelFetch(samples, ivec2(x, y), 0), texelFetch(last_samples, ivec2(x, y), 0));
        }
    }
}
