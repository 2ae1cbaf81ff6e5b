// The last step onto the user's monitor: sRGB primaries and a gamma of 2.2.
#include "common/standard_gamma.glsl"
#include "common/vector.glsl"

vec3 from_monitor(vec3 level) {
    return power_2_2(level.rgbb).rgb;
}

// A picture that will be scaled stays linear.
vec4 to_monitor(vec3 light) {
    light = clamp(light, 0.0, 1.0);
#if LINEAR_OUTPUT
    return vec4(light, 1.0);
#else
    return vec4(root_2_2(light.rgbb).rgb, 1.0);
#endif
}
