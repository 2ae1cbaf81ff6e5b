// Codes that have two bits too many, cut to the panel's after a threshold from 0 to 3 is added. Every 2x2 pixels
// have each threshold once, and so has every pixel over the four phases.

uniform int dither_phase;

vec4 dither(vec4 fine_codes, ivec2 pixel) {
    int threshold = ((pixel.x ^ pixel.y) & 1) << 1 | pixel.y & 1;
    return floor((fine_codes + float(threshold ^ dither_phase)) * 0.25);
}
