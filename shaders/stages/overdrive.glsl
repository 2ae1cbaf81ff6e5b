// Overdrive by one lookup for each subpixel (CN100511402C), in the table that expand_table.frag fills.

uniform sampler2D overdrive_table;  // x: current code; y: previous code, with each channel's table below the last

vec4 look_up(vec4 previous, vec4 current) {
    vec4 driven = current;
    for (int c = 0; c < CHANNELS; c++) {
        ivec2 entry = ivec2(current[c], int(previous[c]) + (ONE_TABLE != 0 ? 0 : c * (TOP_CODE + 1)));
        driven[c] = texelFetch(overdrive_table, entry, 0).r;
    }
    return driven;
}

void overdrive(vec4 frame_memory, inout vec4 codes[SUBFRAMES]) {
    // Repeated data makes no further transition.
    for (int s = REPEATS_DATA != 0 ? 0 : SUBFRAMES - 1; s > 0; s--) codes[s] = look_up(codes[s - 1], codes[s]);
    codes[0] = look_up(frame_memory, codes[0]);
}
