// This frame's samples against the last one's, summed in parts for scene_cut.glsl.
#include "common/vector.glsl"
#include "stages/scene_cut/grid.glsl"

const float VISIBLE_CHANGE = 0.05;  // of full scale

uniform sampler2D samples;
uniform sampler2D last_samples;

layout(location = 0) out vec4 sums;

vec4 term(int column, vec4 now, vec4 before) {
    vec3 change = (now.rgb - before.rgb) / 255.0;
    float a = sum3(now.rgb) / 765.0, b = sum3(before.rgb) / 765.0;
    vec4 bins = vec4(4 * column + ivec4(0, 1, 2, 3));
    return column == CHANGE_COLUMN ? vec4(change, max3(abs(change)) > VISIBLE_CHANGE)
        : column == MOMENTS_COLUMN ? vec4(a, a * a, b * b, a * b)
        : vec4(equal(bins, now.aaaa)) - vec4(equal(bins, before.aaaa));
}

void main() {
    const int ROWS = GRID / BANDS;
    ivec2 part = ivec2(gl_FragCoord.xy);
    sums = vec4(0.0);
    for (int y = part.y * ROWS; y < (part.y + 1) * ROWS; y++) {
        for (int x = 0; x < GRID; x++) {
            sums += term(part.x, texelFetch(samples, ivec2(x, y), 0), texelFetch(last_samples, ivec2(x, y), 0));
        }
    }
}
