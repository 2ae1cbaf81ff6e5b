// Every statistic of a frame in one traversal. An invocation walks down a column four pixels wide, a work
// group gathers in shared memory, and only the groups' sums reach the buffer.

layout(local_size_x = GROUP_QUADS) in;

// The block of totals.glsl, word by word.
layout(std430) buffer totals_block {
    uint histogram[256];
    uint counts[4];
    uint color_sums_low[4];
    uint color_sums_high[4];
} totals;

#include "source/quads.glsl"
#include "stages/count.glsl"
#include "stages/count/bit_planes.glsl"

shared uint group_counts[4];
shared uint group_sums[4];

// A column of quads, of which the pixels from `start` up to `end` count.
void count_column(int column, ivec2 start, ivec2 end) {
    ivec4 x = 4 * column + ivec4(0, 1, 2, 3);
    vec4 weights = vec4(greaterThanEqual(x, start.xxxx)) * vec4(lessThan(x, end.xxxx));
    vec3 counts = vec3(0.0);
    vec4 sums = vec4(0.0);
    for (int top = start.y; top < end.y; top += BATCH_QUADS) {
        Batch batch = EMPTY_BATCH;
        for (int y = top; y < min(top + BATCH_QUADS, end.y); y++) {
            mat4x3 quad = content_quad(ivec2(column, y));
            ivec4 bins;
            for (int i = 0; i < 4; i++) {
                Counted pixel = count(quad[i]);
                counts += weights[i] * pixel.counts;
                sums += weights[i] * pixel.color_parts;
                bins[i] = pixel.bin;
            }
            if (HISTOGRAM) add_to_batch(batch, bins, bvec4(weights));
        }
        if (HISTOGRAM) count_batch(batch);
    }

#if BOOST || GAIN_METHOD == GAIN_ACHROMATIC
    for (int i = 0; i < 3; i++) atomicAdd(group_counts[i], uint(counts[i]));
#endif
#if DIMMING
    uvec4 words = to_fixed_point(sums, ivec2(4 * GROUP_QUADS, GROUP_HEIGHT));
    for (int i = 0; i < 4; i++) atomicAdd(group_sums[i], words[i]);
#endif
}

void add_group_to_totals(uint lane) {
    if (HISTOGRAM) add_histogram_to_totals(lane);
    if (lane < 4u) {
        atomicAdd(totals.counts[lane], group_counts[lane]);
        uint before = atomicAdd(totals.color_sums_low[lane], group_sums[lane]);
        bool carries = before + group_sums[lane] < before;
        if (carries) atomicAdd(totals.color_sums_high[lane], 1u);
    }
}

void main() {
    uint lane = gl_LocalInvocationIndex;
    if (HISTOGRAM) clear_histogram();
    if (lane < 4u) group_counts[lane] = group_sums[lane] = 0u;
    barrier();

    ivec2 bars = letterbox_bars();
    ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * ivec2(4, GROUP_HEIGHT);
    ivec2 start = max(corner, bars);
    ivec2 end = min(corner + ivec2(4, GROUP_HEIGHT), textureSize(content, 0) - bars);
    if (start.x < end.x) count_column(corner.x / 4, start, end);
    if (HISTOGRAM) share_histogram(lane);
    barrier();

    add_group_to_totals(lane);
}
