// Between fractions of full scale and linear light. pow() is undefined below zero: clamp first.

uniform float gamma;
uniform float inverse_gamma;

float to_linear(float level) { return pow(level, gamma); }
vec3 to_linear(vec3 level) { return pow(level, vec3(gamma)); }
vec4 to_linear(vec4 level) { return pow(level, vec4(gamma)); }

vec3 to_level(vec3 light) { return pow(light, vec3(inverse_gamma)); }
vec4 to_level(vec4 light) { return pow(light, vec4(inverse_gamma)); }
