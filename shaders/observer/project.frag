// Put a panel on the screen at any zoom, in linear light.
#include "common/area_filter.glsl"
#include "observer/expose.glsl"
#include "observer/subpixels.glsl"

uniform sampler2D linear_picture;
uniform vec2 origin;          // the panel position at gl_FragCoord (0, 0)
uniform vec2 stride;          // panel pixels per screen pixel; y is negative in a window
uniform float structure;      // 0 shows the picture, 1 the subpixels
uniform float loupe_dimming;  // keeps a subpixel, which is brighter than its pixel, within the monitor's range
uniform vec3 background;

layout(location = 0) out vec4 screen;

vec3 texel_light(ivec2 texel) {
    return texelFetch(linear_picture, clamp(texel, ivec2(0), textureSize(linear_picture, 0) - 1), 0).rgb;
}

void main() {
    vec2 place = origin + gl_FragCoord.xy * stride;
    vec3 light = area_mean(place, abs(stride));
#if SUBPIXELS
    vec3 magnified = expose(loupe_dimming * subpixel_light(place, 1.0 / stride.x));
    light = mix(light, magnified, structure);
#endif
    bool inside = all(greaterThanEqual(place, vec2(0.0))) && all(lessThan(place, vec2(textureSize(linear_picture, 0))));
    screen = inside ? to_monitor(light) : vec4(background, 1.0);
}
