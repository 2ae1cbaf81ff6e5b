// The frame as the controller receives it, and its way into the panel's own primaries.
#include "common/gamma.glsl"
#include "common/vector.glsl"

// Excursions smaller than this are rounding, not clipping.
const float CLIP_TOLERANCE = 1e-4;

uniform sampler2D content;
uniform float content_gamma;
uniform mat3 content_to_panel;

// The light of the top code, where 1 is nominal white.
#if NATIVE_HDR
uniform float content_peak;
#else
const float content_peak = 1.0;
#endif

vec3 content_level(ivec2 pixel) {
    return texelFetch(content, pixel, 0).rgb;
}

vec3 content_light(vec3 level) {
#if OWN_GAMMA
    return content_peak * pow(level, vec3(content_gamma));
#else
    return content_peak * to_linear(level);
#endif
}

// Colours that the primaries cannot make come out below 0 or above 1.
vec3 to_panel_primaries(vec3 light) {
#if MAPS_PRIMARIES
    return content_to_panel * light;
#else
    return light;
#endif
}

bool out_of_range(vec3 v) {
    return max(max3(v) - 1.0, -min3(v)) > CLIP_TOLERANCE;
}

vec3 into_openings(vec3 light, inout bool clipped) {
    clipped = clipped || out_of_range(light);
    return clamp(light, 0.0, 1.0);
}

// Of light in the panel's primaries.
vec3 into_range(vec3 light, inout bool clipped) {
    return MAPS_PRIMARIES != 0 ? content_peak * into_openings(light / content_peak, clipped) : light;
}
