// Resampling in linear light: the exact mean over a box. The includer defines texel_light().

vec3 texel_light(ivec2 texel);

// The length that low to high shares with a run of texels.
float overlap(float low, float high, int first, int last) {
    return min(high, float(last + 1)) - max(low, float(first));
}

vec3 area_mean(vec2 centre, vec2 box) {
    vec2 low = centre - 0.5 * box;
    vec2 high = centre + 0.5 * box;
    const float SLIVER = 1e-3;  // rounding must not add a row of fetches
    ivec2 first = ivec2(floor(low + SLIVER * box));
    ivec2 last = ivec2(floor(high - SLIVER * box));

    // The test is at the end of each loop, because a software renderer runs a for loop's body once more, masked.
    vec3 sum = vec3(0.0);
    int y = first.y;
    do {
        vec3 row = vec3(0.0);
        int x = first.x;
        do {
            row += overlap(low.x, high.x, x, x) * texel_light(ivec2(x, y));
        } while (++x <= last.x);
        sum += overlap(low.y, high.y, y, y) * row;
    } while (++y <= last.y);
    return sum / max(overlap(low.x, high.x, first.x, last.x) * overlap(low.y, high.y, first.y, last.y), 1e-12);
}
