// A grid of samples as 8-bit codes, each with its bin in the colour histogram.
#include "stages/letterbox.glsl"
#include "stages/scene_cut/grid.glsl"

layout(location = 0) out vec4 codes_and_bin;

void main() {
    ivec2 corner = letterbox_bars(), size = textureSize(content, 0) - 2 * corner;
    ivec3 codes = ivec3(255.0 * content_level(corner + (2 * ivec2(gl_FragCoord.xy) + 1) * size / (2 * GRID)) + 0.5);
    ivec3 steps = min(codes * STEPS / 255, STEPS - 1);
    codes_and_bin = vec4(codes, (steps.r * STEPS + steps.g) * STEPS + steps.b);
}
