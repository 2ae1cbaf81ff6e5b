// A backlight in zones, and the gain that makes up for it at each pixel.
#include "stages/rgbw.glsl"

#if RGB_ZONES
#define ZoneLight vec3
#else
#define ZoneLight float
#endif

uniform sampler2D zone_field;  // the light at a few nodes to a zone, where 1 is nominal
uniform float nominal_gain;    // which makes up for the area that W takes
uniform mat3 to_primaries;
uniform mat3 from_primaries;

// The nodes reach from edge to edge.
ZoneLight interpolated(sampler2D field, ivec2 pixel) {
    vec2 nodes = vec2(textureSize(field, 0)), place = (vec2(pixel) + 0.5) / vec2(textureSize(content, 0));
    return ZoneLight(textureLod(field, (place * (nodes - 1.0) + 0.5) / nodes, 0.0));
}

ZoneLight gain_under(ZoneLight backlight) {
    const float DARKEST = 1e-6;
    return nominal_gain / max(backlight, DARKEST);
}

ZoneLight zones(ivec2 pixel) {
    return gain_under(interpolated(zone_field, pixel));
}

// What the nominal backlight would give, under the light that the zones send to this pixel.
vec3 under_zones(vec3 light, ivec2 pixel) {
#if RGB_ZONES
    return from_primaries * (interpolated(zone_field, pixel) * (to_primaries * light));
#elif ZONES
    return interpolated(zone_field, pixel) * light;
#else
    return light;
#endif
}
