// A photometer on each pixel of the panel's first row. Time runs down the output, sub-frame by sub-frame.
#include "refresh.glsl"

uniform sampler2D moments;  // one row: the times to read at within a sub-frame, from 0 to 1

layout(location = 0) out float luminance;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.x, 0);
    int row = int(gl_FragCoord.y), count = textureSize(moments, 0).x;
    Refresh r = refresh(pixel);

    vec4 opening = driven_opening(r.codes[row / count]);
#if CRYSTAL
    vec4 start = r.start[row / count];
    float time = texelFetch(moments, ivec2(row % count, 0), 0).r;
    opening = opening_after(start, opening, crystal_rate(start, opening), time);
#endif
    // Under the light of the whole refresh, so that a flashing backlight does not hide the crystal.
    luminance = 0.0;
    for (int s = 0; s < SUBFRAMES; s++) luminance += dot(LUMINANCE, subframe_light(s, pixel, opening));
}
