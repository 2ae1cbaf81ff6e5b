// Scale a frame to the panel in linear light, and slide it sideways with wrap-around.
#include "common/area_filter.glsl"
#include "common/gamma.glsl"

uniform sampler2D frame;
uniform vec2 panel_size;
uniform vec2 picture_origin;  // panel pixels
uniform vec2 picture_size;    // panel pixels
uniform float shift;          // panel pixels to the right

layout(location = 0) out vec4 fitted;

vec3 texel_light(ivec2 texel) {
    ivec2 size = textureSize(frame, 0);
    if (shift != 0.0) texel.x = (texel.x + size.x) % size.x;
    return to_linear(texelFetch(frame, clamp(texel, ivec2(0), size - 1), 0).rgb);
}

void main() {
    vec2 position = vec2(mod(gl_FragCoord.x - shift, panel_size.x), gl_FragCoord.y) - picture_origin;
    fitted = vec4(0.0);
    if (any(lessThan(position, vec2(0.0))) || any(greaterThan(position, picture_size))) return;

    vec2 scale = vec2(textureSize(frame, 0)) / picture_size;
    // A box of one texel is bilinear interpolation.
    fitted.rgb = to_level(area_mean(position * scale, max(scale, 1.0)));
}
