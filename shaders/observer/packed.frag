// What perceived.frag draws, as bytes and four pixels to a texel: a software renderer pays dearly for each fragment
// and fetch. It is for a panel without memory, and a picture that is only read back.
#include "observer/expose.glsl"
#include "refresh.glsl"
#include "source/quads.glsl"

layout(location = 0) out uvec4 picture;

uint packed_pixel(ivec2 pixel, vec3 level) {
    ivec4 bytes = ivec4(255.0 * to_monitor(expose(refresh(pixel, level, FIRST_STATE).light)) + 0.5);
    return uint(bytes.r | bytes.g << 8 | bytes.b << 16) | 0xff000000u;
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    mat4x3 quad = content_quad(texel);
    for (int i = 0; i < 4; i++) picture[i] = packed_pixel(ivec2(4 * texel.x + i, texel.y), quad[i]);
}
