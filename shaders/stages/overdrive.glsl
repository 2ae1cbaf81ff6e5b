// Overdrive by one lookup for each subpixel (CN100511402C), in the table that expand_table.frag fills.
#include "common/table.glsl"

// x: current code; y: the memory's, with each channel's table below the last. Holds the code to drive, and any prediction.
uniform sampler2D overdrive_table;

vec4 look_up(inout vec4 memory, vec4 current) {
    vec4 driven = current, remembered = current;
    for (int c = 0; c < CHANNELS; c++) {
        ivec2 entry = ivec2(current[c], int(memory[c]) + (ONE_TABLE != 0 ? 0 : c * (TOP_CODE + 1)));
        vec2 found = table_entry(overdrive_table, entry).rg;
        driven[c] = found.r;
        if (PREDICTS != 0) remembered[c] = found.g;
    }
    memory = remembered;
    return driven;
}

void overdrive(inout vec4 frame_memory, inout vec4 codes[SUBFRAMES]) {
    // Repeated data makes no further transition, unless the memory knows that the first is not over.
    const int TRANSITIONS = REPEATS_DATA != 0 && PREDICTS == 0 ? 1 : SUBFRAMES;
    for (int s = 0; s < TRANSITIONS; s++) codes[s] = look_up(frame_memory, codes[s]);
}
