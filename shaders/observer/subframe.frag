// What one sub-frame adds to the perceived picture.
#include "observer/picture.glsl"

uniform int subframe;

vec3 observe(Refresh r, ivec2 pixel) {
    vec3 light = vec3(0.0);
    for (int s = 0; s < SUBFRAMES; s++) {
        if (s == subframe) light = subframe_light(s, pixel, r.passed[s]);
    }
    return expose(light);
}
