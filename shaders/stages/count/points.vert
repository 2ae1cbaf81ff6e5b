// The histogram without compute shaders: each pixel is a point that adds 1 to the texel of its bin. A float
// counts exactly up to 2^24, so the picture's rows take turns at the target's.
#include "stages/count.glsl"

void main() {
    int width = textureSize(content, 0).x;
    ivec2 pixel = ivec2(gl_VertexID % width, gl_VertexID / width);
    vec2 texel = vec2(count(content_level(pixel)).bin, pixel.y % PARTS) + 0.5;
    gl_Position = vec4(is_within(letterbox_bars(), pixel) ? 2.0 * texel / vec2(BINS, PARTS) - 1.0 : vec2(2.0), 0.0, 1.0);
}
