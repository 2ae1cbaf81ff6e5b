// The colour error against the source as a heat map: black at 0, pale yellow from a difference of 10.
#include "observer/color_error.glsl"
#include "observer/picture.glsl"

const float FULL_SCALE = 10.0;

vec3 observe(Refresh r, ivec2 pixel) {
    float heat = 4.0 * color_error(r) / FULL_SCALE;
    vec3 level = mix(vec3(0.0), vec3(0.34, 0.06, 0.43), clamp(heat, 0.0, 1.0));
    level = mix(level, vec3(0.74, 0.22, 0.33), clamp(heat - 1.0, 0.0, 1.0));
    level = mix(level, vec3(0.98, 0.56, 0.04), clamp(heat - 2.0, 0.0, 1.0));
    level = mix(level, vec3(0.99, 1.0, 0.64), clamp(heat - 3.0, 0.0, 1.0));
    return from_monitor(level);
}
