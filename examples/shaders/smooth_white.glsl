// Keeps W shut beside a darker or more colourful pixel, so that R, G and B draw the edges.
#pragma parameter strength "How far W gives way at edges" 1.0 0.0 1.0 0.05

float grey(vec3 light) {
    return min(light.r, min(light.g, light.b));
}

vec4 convert(Pixel p) {
    float own = grey(p.linear);
    float beside = min(grey(neighbor(p, -1, 0)), grey(neighbor(p, 1, 0)));
    float w = min(p.gain * mix(own, min(own, beside), strength), 1.0);
    return vec4(p.gain * p.linear - p.alpha * w, w);
}
