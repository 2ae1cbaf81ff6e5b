// For the vertex stage: hands the layout of the planes to ycbcr.glsl. To a software renderer a flat input is
// much cheaper than a uniform.

#define PER_DRAW hand_on_layout

uniform mat4x3 rgb_matrix;
uniform mat3x2 turn_matrix;
uniform vec2 luma_size, chroma_size;  // samples, without the decoder's padding
uniform vec2 blue_texture_size, red_texture_size;
uniform vec2 chroma_siting;
uniform float square_width;  // of the stored picture, once its pixels are square

flat out mat4x3 to_rgb;
flat out mat3x2 to_stored;
flat out vec2 last_luma, last_chroma, luma_step, chroma_step, siting, blue_texel, red_texel;

void hand_on_layout() {
    to_rgb = rgb_matrix;
    to_stored = turn_matrix;
    last_luma = luma_size - 1.0;
    last_chroma = chroma_size - 1.0;
    luma_step = vec2(luma_size.x / square_width, 1.0);
    chroma_step = chroma_size / vec2(square_width, luma_size.y);
    siting = chroma_siting;
    blue_texel = 1.0 / blue_texture_size;
    red_texel = 1.0 / red_texture_size;
}
