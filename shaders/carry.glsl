// What a refresh leaves for the next one. Its output follows those of the pass.
#include "refresh.glsl"

#if OVERDRIVE || RESPONSE
layout(location = CARRY_LOCATION) out uvec4 next_state;
#endif

void carry_over(Refresh r) {
#if OVERDRIVE || RESPONSE
    next_state = pack_state(State(r.data[SUBFRAMES - 1], r.end));
#endif
}
