// panelsim's own RGBW rule: W takes all that the three channels have in common, until it is full.

vec4 convert(Pixel p) {
    vec3 amplified = p.gain * p.linear;
    if (p.alpha.r == 0.0) return vec4(amplified, 0.0);  // the panel has no W

    vec3 room = amplified / p.alpha;
    float white = min(min(room.r, min(room.g, room.b)), 1.0);
    return vec4(amplified - p.alpha * white, white);
}
