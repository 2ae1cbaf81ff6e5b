// What a refresh leaves for the next one. Its output follows those of the pass.
#include "refresh.glsl"

#if MEMORY
layout(location = CARRY_LOCATION) out uvec4 next_state;
#endif

void carry_over(Refresh r) {
#if MEMORY
    next_state = pack_state(r.next);
#endif
}
