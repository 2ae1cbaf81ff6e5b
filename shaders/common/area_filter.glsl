// Resampling in linear light: the exact mean over a box. The includer defines texel_light().

vec3 texel_light(ivec2 texel);

vec3 area_mean(vec2 centre, vec2 box) {
    vec2 low = centre - 0.5 * box;
    vec2 high = centre + 0.5 * box;
    const float SLIVER = 1e-3;  // rounding must not add a row of fetches
    ivec2 first = ivec2(floor(low + SLIVER * box));
    ivec2 last = ivec2(floor(high - SLIVER * box));

    vec4 sum = vec4(0.0);
    for (int y = first.y; y <= last.y; y++) {
        for (int x = first.x; x <= last.x; x++) {
            vec2 overlap = min(high, vec2(x, y) + 1.0) - max(low, vec2(x, y));
            sum += overlap.x * overlap.y * vec4(texel_light(ivec2(x, y)), 1.0);
        }
    }
    return sum.rgb / max(sum.a, 1e-12);
}
