// What is measured at each pixel, for totals.comp to add up.
#include "carry.glsl"
#include "observer/color_error.glsl"

layout(location = 0) out vec4 readings;

// What the rgb preset, the reference unless another is named, shows of the same content.
vec3 plain_light(Refresh r, ivec2 pixel) {
#if PLAIN_SHOWS_SOURCE
    return r.source;
#else
    vec3 light = clamp(content_to_srgb * power_2_2(content_level(pixel).rgbb).rgb, 0.0, 1.0);
    return power_2_2(floor(root_2_2(light.rgbb) * 255.0 + 0.5) / 255.0).rgb;
#endif
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Refresh r = refresh(pixel);
    readings = vec4(color_error(r), dot(LUMINANCE, r.light), dot(LUMINANCE, plain_light(r, pixel)), r.clipped);
    carry_over(r);
}
