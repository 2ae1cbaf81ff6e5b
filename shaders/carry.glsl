// What a refresh leaves for the next one. Its outputs follow those of the pass, from FIRST_CARRY on.
#include "refresh.glsl"

#if OVERDRIVE
layout(location = FIRST_CARRY) out uvec4 next_frame_memory;
#endif
#if RESPONSE
layout(location = LAST_CARRY) out vec4 next_crystal_state;
#endif

void carry_over(Refresh r) {
#if OVERDRIVE
    next_frame_memory = uvec4(r.data[SUBFRAMES - 1]);
#endif
#if RESPONSE
    next_crystal_state = sqrt(max(r.end, 0.0));
#endif
}
