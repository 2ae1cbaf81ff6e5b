// What a high-speed camera sees.
#include "observer/camera.glsl"
#include "observer/picture.glsl"

uniform vec2 shutter;  // when it opens and closes, as shares of the refresh

vec3 observe(Refresh r, ivec2 pixel) {
    return expose(camera_light(spans_of(r, pixel), pixel, shutter * float(SUBFRAMES)));
}
