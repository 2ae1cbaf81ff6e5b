// The frame as the controller receives it, and its way into the panel's own primaries.
#include "common/gamma.glsl"

uniform sampler2D content;
uniform mat3 content_to_panel;

vec3 content_level(ivec2 pixel) {
    return texelFetch(content, pixel, 0).rgb;
}

// Colours that the primaries cannot make come out below 0 or above 1.
vec3 to_panel_primaries(vec3 light) {
#if MAPS_PRIMARIES
    return content_to_panel * light;
#else
    return light;
#endif
}
