// The light of each subpixel over the refresh, one channel to an output.
#include "refresh.glsl"

layout(location = 0) out vec4 emission[CHANNELS];

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Refresh r = refresh(pixel);
    for (int c = 0; c < CHANNELS; c++) {
        vec3 light = vec3(0.0);
        vec4 alone = vec4(equal(ivec4(c), ivec4(0, 1, 2, 3)));
        for (int s = 0; s < SUBFRAMES; s++) {
            light += subframe_light(s, pixel, Passed(alone * r.passed[s].leds, alone * r.passed[s].lamp));
        }
        emission[c] = vec4(light, 1.0);
    }
}
