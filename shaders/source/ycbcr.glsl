// What both ways of converting video planes share.

uniform ivec2 luma_size;    // samples; a texture may be wider, by the decoder's padding
uniform ivec2 chroma_size;
uniform vec2 siting;        // where a chroma sample lies in its cell, from 0 to 1
uniform mat4x3 to_rgb;      // matrix and range

vec3 rgb_signal(vec3 ycbcr) {
    return clamp(to_rgb * vec4(ycbcr, 1.0), 0.0, 1.0);
}

// A place in a picture of this size, in chroma samples from the first.
vec2 chroma_place(vec2 place, vec2 size) {
    return place * (vec2(chroma_size) / size) - siting;
}
