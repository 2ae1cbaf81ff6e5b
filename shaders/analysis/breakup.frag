// Colour break-up: how far the pursued picture is from the one that steady light would give. Both have the
// same motion blur, so only the fringes remain. Each row of the output samples one row of the panel.
#include "observer/color_error.glsl"
#include "observer/pursuit.glsl"

uniform float row_spacing;

layout(location = 0) out vec4 readings;

// As pursued_light(), if each pixel spread its light evenly over the refresh.
vec3 steady_light(vec2 gaze) {
    float left = gaze.x - 0.5 * abs(velocity), right = gaze.x + 0.5 * abs(velocity);
    vec3 light = vec3(0.0);
    for (int s = 0; s < SUBFRAMES; s++) {
        vec4 opening = vec4(0.0);
        for (int x = int(floor(left)); x <= int(floor(right)); x++) {
            float overlap = min(right, float(x + 1)) - max(left, float(x));
            opening += overlap * traced_integral(s, on_panel(x, int(gaze.y)), 0.0, 1.0);
        }
        light += subframe_light(s, ivec2(gaze), opening / (right - left));
    }
    return light;
}

void main() {
    vec2 gaze = gl_FragCoord.xy * vec2(1.0, row_spacing);
    vec3 steady = to_lab(steady_light(gaze) / intended_scale());
    readings = vec4(delta_e_2000(steady, to_lab(pursued_light(gaze) / intended_scale())));
}
