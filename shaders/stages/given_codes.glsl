// The user's codes in place of the controller's.

uniform usampler2D given_subframes[SUBFRAMES];

void given_codes(ivec2 pixel, out vec4 codes[SUBFRAMES]) {
    for (int s = 0; s < SUBFRAMES; s++) codes[s] = vec4(ivec4(texelFetch(given_subframes[s], pixel, 0)));
}
