// What the passes that convert video planes share.
#vertex "source/plane_layout.glsl"

flat in mat4x3 to_rgb;                // matrix and range
flat in mat3x2 to_stored;             // undoes rotation and mirroring
flat in vec2 last_luma, last_chroma;  // the last sample; a texture may go on, with the decoder's padding
flat in vec2 luma_step, chroma_step;  // samples to a square pixel
flat in vec2 siting;                  // where a chroma sample lies in its cell, from 0 to 1
flat in vec2 blue_texel, red_texel;   // in texture coordinates

vec3 rgb_signal(vec3 ycbcr) {
    return clamp(to_rgb * vec4(ycbcr, 1.0), 0.0, 1.0);
}

// A place in the picture before it is turned, in chroma samples from the first.
vec2 chroma_place(vec2 place) {
    return place * chroma_step - siting;
}
