// A work group's histogram in shared memory. Each invocation has a byte of its own for every bin, so counting
// needs no atomics and a flat picture causes no contention. An invocation may count up to 255 pixels.
#include "controller/statistics/totals.glsl"

const uint LANES = gl_WorkGroupSize.x;
const uint WORDS = BINS / 4;

shared uint lane_bins[WORDS * LANES];  // [word][lane], which keeps each lane in a memory bank of its own

void clear_histogram(uint lane) {
    for (uint word = 0u; word < WORDS; word++) lane_bins[word * LANES + lane] = 0u;
}

void count_in_histogram(uint lane, uint bin, uint count) {
    lane_bins[(bin >> 2) * LANES + lane] += count << 8u * (bin & 3u);
}

// After a barrier. Each lane sums a few words over all lanes, two bins at a time.
void add_histogram_to_totals(uint lane) {
    for (uint word = lane; word < WORDS; word += LANES) {
        uvec2 pairs = uvec2(0u);
        for (uint other = 0u; other < LANES; other++) {
            uint bytes = lane_bins[word * LANES + (lane + other) % LANES];
            pairs += uvec2(bytes, bytes >> 8) & 0x00ff00ffu;
        }
        uvec4 counts = uvec4(pairs & 0xffffu, pairs >> 16);
        for (uint i = 0u; i < 4u; i++) {
            if (counts[i] > 0u) atomicAdd(totals.histogram[4u * word + i], counts[i]);
        }
    }
}
