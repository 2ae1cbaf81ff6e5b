// Panel light on the monitor's scale, with stripes, on request, over colours that the monitor cannot make.
#include "observer/monitor.glsl"

uniform float exposure;

vec3 expose(vec3 light) {
    light *= exposure;
#if MARK_GAMUT
    // An 8-bit code's rounding can take an sRGB colour a little way outside.
    bool outside = min3(light) < -0.015 * max3(light) - 1e-4;
    if (outside && ((int(gl_FragCoord.x) + int(gl_FragCoord.y)) & 7) < 2) return vec3(0.2);
#endif
    return light;
}
