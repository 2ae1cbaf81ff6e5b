// What planes.frag does for most 8-bit video, four pixels at a time, and without turning it.
#include "source/ycbcr.glsl"

uniform usampler2D luma, blue, red;  // four samples to a texel

layout(location = 0) out uvec4 quad;  // a pixel in each word

vec4 bytes(uint word) {
    return vec4(ivec4(uvec4(word) >> uvec4(0, 8, 16, 24) & 255u));
}

#if SUBSAMPLED
// Chroma of half the width. A quad needs the samples from 2x - 1 to 2x + 2, which always lie in two texels.
vec4 chroma(usampler2D plane, vec2 texel, ivec2 at) {
    float y = clamp(chroma_place(gl_FragCoord.xy).y, 0.0, last_chroma.y);
    uvec4 words = textureGather(plane, vec2((at.x + 1) >> 1, floor(y) + 1.0) * texel);
    uvec2 rows = (at.x & 1) == 0 ? words.wx >> 24 | words.zy << 8 : words.wx >> 8 | words.zy << 24;
    vec4 row = mix(bytes(rows[0]), bytes(rows[1]), fract(y));
    row.x = at.x == 0 ? row.y : row.x;
    row.w = 2 * at.x + 1 == int(last_chroma.x) ? row.z : row.w;
    vec2 away = vec2(siting.x - 0.25, 0.75 - siting.x);  // from an even and an odd pixel to its own sample
    return mix(row.yyzz, row.xzyw, away.xyxy);
}
#else
vec4 chroma(usampler2D plane, vec2 texel, ivec2 at) {
    return bytes(texelFetch(plane, at, 0).r);
}
#endif

void main() {
    ivec2 at = ivec2(gl_FragCoord.xy);
    vec4 lumas = bytes(texelFetch(luma, at, 0).r);
    vec4 blues = chroma(blue, blue_texel, at), reds = chroma(red, red_texel, at);
    for (int i = 0; i < 4; i++) {
        ivec3 codes = ivec3(255.0 * rgb_signal(vec3(lumas[i], blues[i], reds[i]) * (1.0 / 255.0)) + 0.5);
        quad[i] = uint(codes.r | codes.g << 8 | codes.b << 16);
    }
}
