// From levels to codes, which are whole numbers carried in floats.

// Several passes work the codes out, and all must round alike.
vec4 encode(vec4 level) {
    precise vec4 codes = floor(level * float(TOP_CODE << DITHER_BITS) + 0.5);
    return vec4(codes.rgb, CHANNELS == 4 ? codes.a : 0.0);
}
