// Colour break-up: how far the pursued picture is from the one that the same flashes would give if each pixel
// kept its mean colour throughout the refresh. Luminance, and so motion blur, is the same in both: only the
// fringes differ. Each row of the output samples one row of the panel.
#include "observer/color_error.glsl"
#include "observer/pursuit.glsl"

uniform float row_spacing;

layout(location = 0) out vec4 readings;

// At a luminance of 1, unless the pixel is black.
vec3 mean_color(ivec2 pixel) {
    vec3 light = vec3(0.0);
    for (int s = 0; s < SUBFRAMES; s++) light += traced_light(s, pixel, 0.0, 1.0);
    return light / max(dot(LUMINANCE, light), 1e-12);
}

void main() {
    float sweep = velocity / float(SUBFRAMES);  // never 0: there is nothing to measure then
    int row = int(gl_FragCoord.y * row_spacing);
    vec3 pursued = vec3(0.0), unbroken = vec3(0.0);
    for (int s = 0; s < SUBFRAMES; s++) {
        float origin = gl_FragCoord.x + sweep * (float(s) + row_delay(row)) - 0.5 * velocity;
        for (int x = int(floor(origin + min(sweep, 0.0))); float(x) < origin + max(sweep, 0.0); x++) {
            ivec2 pixel = on_panel(x, row);
            vec2 times = clamp((vec2(x, x + 1) - origin) / sweep, 0.0, 1.0);
            vec3 light = traced_light(s, pixel, min(times.x, times.y), max(times.x, times.y));
            pursued += light;
            unbroken += dot(LUMINANCE, light) * mean_color(pixel);
        }
    }
    readings = vec4(delta_e_2000(to_lab(unbroken / intended_scale()), to_lab(pursued / intended_scale())));
}
