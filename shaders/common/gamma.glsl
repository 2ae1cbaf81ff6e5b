// Between fractions of full scale and linear light. Neither way is defined below zero: clamp first.
#include "common/standard_gamma.glsl"

#if STANDARD_GAMMA
vec4 to_linear(vec4 level) { return power_2_2(level); }
vec4 to_level(vec4 light) { return root_2_2(light); }
#else
uniform float gamma;
vec4 to_linear(vec4 level) { return pow(level, vec4(gamma)); }
vec4 to_level(vec4 light) { return pow(light, vec4(1.0 / gamma)); }
#endif

vec3 to_linear(vec3 level) { return to_linear(level.rgbb).rgb; }
vec3 to_level(vec3 light) { return to_level(light.rgbb).rgb; }
