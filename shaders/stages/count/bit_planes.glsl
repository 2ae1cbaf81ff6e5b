// A work group's histogram, without atomics, so that a flat picture causes no contention. Each invocation counts
// in registers, with half a word for every bin, and the group then adds these up through shared memory.
//
// Registers cannot be indexed by a pixel's bin. So 32 pixels are gathered as bit planes, in which a few ANDs
// find all those of one bin at once.

const uint LANES = gl_WorkGroupSize.x;
const uint WORDS = BINS / 2;
const int BATCH_QUADS = 8;

// A bit for each pixel.
struct Batch {
    uvec4 low, high;  // bits 0 to 3, and 4 to 7, of its bin
    uint counted;
};

const Batch EMPTY_BATCH = Batch(uvec4(0u), uvec4(0u), 0u);

// By bits 4 to 7 of the bin, then by bits 2 and 3. Bit 1 picks the array, and bit 0 the half of the word.
// Mesa unrolls the loops over them only because these are just as long.
uvec4 lower_bins[16], upper_bins[16];
shared uint lane_bins[WORDS * LANES];  // [word][lane], which keeps each lane in a memory bank of its own

uint as_bytes(ivec4 values) {
    return uint(values.x | values.y << 8 | values.z << 16) | uint(values.w) << 24;
}

void add_to_batch(inout Batch batch, ivec4 bins, bvec4 counted) {
    uvec4 bytes = uvec4(as_bytes(bins));
    batch.low = batch.low << 1 | bytes >> uvec4(0, 1, 2, 3) & 0x01010101u;
    batch.high = batch.high << 1 | bytes >> uvec4(4, 5, 6, 7) & 0x01010101u;
    batch.counted = batch.counted << 1 | as_bytes(ivec4(counted));
}

// The pixels in which two bits spell 0, 1, 2 and 3.
uvec4 decode(uvec2 bits) {
    return uvec4(~bits.x, bits.x, ~bits.x, bits.x) & uvec4(~bits.yy, bits.yy);
}

void clear_histogram() {
    for (int high = 0; high < 16; high++) lower_bins[high] = upper_bins[high] = uvec4(0u);
}

void count_batch(Batch batch) {
    uvec4 by_low = decode(batch.low.xy), by_middle = decode(batch.low.zw) & batch.counted;
    for (int high = 0; high < 16; high++) {
        uvec4 pixels = by_middle & decode(batch.high.xy)[high % 4] & decode(batch.high.zw)[high / 4];
        lower_bins[high] += uvec4(bitCount(pixels & by_low[0]) | bitCount(pixels & by_low[1]) << 16);
        upper_bins[high] += uvec4(bitCount(pixels & by_low[2]) | bitCount(pixels & by_low[3]) << 16);
    }
}

void share_histogram(uint lane) {
    for (int high = 0; high < 16; high++) {
        for (int i = 0; i < 4; i++) {
            lane_bins[uint(8 * high + 2 * i) * LANES + lane] = lower_bins[high][i];
            lane_bins[uint(8 * high + 2 * i + 1) * LANES + lane] = upper_bins[high][i];
        }
    }
}

// After a barrier. Each lane sums a few words over all lanes, two bins at a time.
void add_histogram_to_totals(uint lane) {
    for (uint word = lane; word < WORDS; word += LANES) {
        uint pair = 0u;
        for (uint other = 0u; other < LANES; other++) pair += lane_bins[word * LANES + (lane + other) % LANES];
        if ((pair & 0xffffu) > 0u) atomicAdd(totals.histogram[2u * word], pair & 0xffffu);
        if (pair >> 16 > 0u) atomicAdd(totals.histogram[2u * word + 1u], pair >> 16);
    }
}
