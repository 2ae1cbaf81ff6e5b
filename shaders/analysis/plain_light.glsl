// What the rgb preset, the reference unless another is named, shows of SDR content.
#include "observer/color_error.glsl"

vec3 plain_light(vec3 level) {
    vec3 light = clamp(content_to_srgb * power_2_2(level.rgbb).rgb, 0.0, 1.0);
    return power_2_2(floor(root_2_2(light.rgbb) * 255.0 + 0.5) / 255.0).rgb;
}
