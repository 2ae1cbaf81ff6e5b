// The light of a white pixel that has been held in the middle of the picture on show.
#define FLAT_FIELD  // its neighbours are white too
#include "refresh.glsl"

const int HELD_REFRESHES = (OVERDRIVE != 0 || CRYSTAL != 0) && SUBFRAMES > 1 ? 64 : 1;  // else it starts at rest

layout(location = 0) out vec4 white;

void main() {
    State state = FIRST_STATE;
    for (int i = 0; i < HELD_REFRESHES; i++) {
        Refresh r = refresh(ivec2(panel_size) / 2, vec3(1.0), state);
        state = r.next;
        white = vec4(dot(LUMINANCE, r.light));
    }
}
