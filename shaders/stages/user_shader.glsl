// The user's own conversion to R, G, B and W.
#include "stages/content.glsl"

#if USER_SHADER
#include "stages/user_shader/interface.glsl"

uniform vec3 user_alpha;
uniform int user_refresh;

vec3 panel_light(vec3 source);

vec3 U0neighbor(U0Pixel p, int dx, int dy) {
#ifdef FLAT_FIELD  // the pass asks about one colour, not about the frame
    return p.U0linear;
#else
    ivec2 pixel = clamp(p.U0position + ivec2(dx, dy), ivec2(0), textureSize(content, 0) - 1);
    bool ignored = false;
    return into_range(panel_light(content_light(content_level(pixel))), ignored);
#endif
}

// By its bits, since a compiler may assume that isnan() is never true.
bvec4 is_not_a_number(vec4 v) {
    return greaterThan(floatBitsToUint(v) & 0x7fffffffu, uvec4(0x7f800000u));
}

vec4 user_shader(ivec2 pixel, vec3 light, float gain, inout bool clipped) {
    vec4 wanted = U0convert(U0Pixel(light, gain, user_alpha, pixel, user_refresh));
    wanted = mix(wanted, vec4(-1.0), is_not_a_number(wanted));
    vec4 openings = clamp(wanted, vec4(0.0), vec4(1.0, 1.0, 1.0, CHANNELS == 4 ? 1.0 : 0.0));
    clipped = clipped || any(greaterThan(abs(wanted - openings), vec4(CLIP_TOLERANCE)));
    return openings;
}
#endif
