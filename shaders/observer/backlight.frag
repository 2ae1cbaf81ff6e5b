// The light alone. The nominal level takes half the monitor's light, and no level reaches all of it.
#include "observer/backlight.glsl"
#include "observer/picture.glsl"

vec3 observe(Refresh r, ivec2 pixel) {
    vec3 level = backlight_at(pixel);
    return level / (1.0 + max3(level));
}
