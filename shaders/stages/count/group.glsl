// What both compute shaders share: a work group gathers in shared memory, and only its sums reach the buffer.
#include "stages/count.glsl"

// The block of totals.glsl, word by word.
layout(std430) buffer totals_block {
    uint histogram[BINS];
    uint counts[4];
    uint color_sums_low[4];
    uint color_sums_high[4];
} totals;

const ivec2 TILE = ivec2(TILE_WIDTH, TILE_HEIGHT);  // a group's part of the frame

shared uint group_counts[4];
shared uint group_sums[4];

// A barrier lies between each of these three and the next.
void clear_group(uint lane) {
    if (lane < 4u) group_counts[lane] = group_sums[lane] = 0u;
}

void add_to_group(vec3 counts, vec4 color_sums) {
#if BOOST || GAIN_METHOD == GAIN_ACHROMATIC
    for (int i = 0; i < 3; i++) atomicAdd(group_counts[i], uint(counts[i]));
#endif
#if DIMMING
    uvec4 words = to_fixed_point(color_sums, TILE);
    for (int i = 0; i < 4; i++) atomicAdd(group_sums[i], words[i]);
#endif
}

void add_group_to_totals(uint lane) {
    if (lane >= 4u) return;
    atomicAdd(totals.counts[lane], group_counts[lane]);
    uint before = atomicAdd(totals.color_sums_low[lane], group_sums[lane]);
    bool carries = before + group_sums[lane] < before;
    if (carries) atomicAdd(totals.color_sums_high[lane], 1u);
}
