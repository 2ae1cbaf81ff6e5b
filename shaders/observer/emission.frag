// The light of each subpixel over the refresh, one channel to an output.
#include "refresh.glsl"

layout(location = 0) out vec4 emission[CHANNELS];

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Refresh r = refresh(pixel);
    for (int c = 0; c < CHANNELS; c++) {
        vec3 light = vec3(0.0);
        for (int s = 0; s < SUBFRAMES; s++) light += subframe_optics(s, pixel)[c] * transmittance(r.mean[s])[c];
        emission[c] = vec4(under_zones(light, pixel), 1.0);
    }
}
