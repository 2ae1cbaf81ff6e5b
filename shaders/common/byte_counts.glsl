// Sixteen counts of up to 255 in one texel.

// 1 in the byte of this bin, or all 0 for a bin that is not among the sixteen.
uvec4 one_in_byte(int bin) {
    return uvec4(equal(ivec4(0, 1, 2, 3), ivec4(bin >> 2))) << 8 * (bin & 3);
}
