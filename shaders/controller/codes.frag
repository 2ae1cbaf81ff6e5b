// The drive codes, one sub-frame to an output.
#include "refresh.glsl"

layout(location = 0) out uvec4 codes[SUBFRAMES];

void main() {
    Refresh r = refresh(ivec2(gl_FragCoord.xy));
    for (int s = 0; s < SUBFRAMES; s++) codes[s] = uvec4(r.codes[s]);
}
