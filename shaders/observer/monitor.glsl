// The last step onto the user's sRGB monitor.
#include "common/vector.glsl"

const float MONITOR_GAMMA = 2.2;

vec3 from_monitor(vec3 level) {
    return pow(level, vec3(MONITOR_GAMMA));
}

// A picture that will be scaled stays linear.
vec4 to_monitor(vec3 light) {
    light = clamp(light, 0.0, 1.0);
#if LINEAR_OUTPUT
    return vec4(light, 1.0);
#else
    return vec4(pow(light, vec3(1.0 / MONITOR_GAMMA)), 1.0);
#endif
}
