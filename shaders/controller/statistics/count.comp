// Every statistic of a frame in one traversal. An invocation walks down a column of pixels, a work group
// gathers in shared memory, and only the groups' sums reach the buffer.
#include "common/vector.glsl"
#include "controller/content.glsl"
#include "controller/statistics/totals.glsl"

layout(local_size_x = GROUP_WIDTH) in;

// Fixed point in which a group's sum of values up to 1 just fits a word.
const float SUM_SCALE = 2147483648.0 / float(GROUP_WIDTH * GROUP_HEIGHT);

uniform float achromatic_ratio;
uniform float bright_above;
uniform float dark_below;

shared uint group_histogram[BINS];
shared uint group_counts[3];
shared uint group_sums[4];

// Largest and smallest channel of the light that the gain will act on.
vec2 extremes(vec3 level) {
#if MAPS_PRIMARIES
    vec3 light = clamp(to_panel_primaries(to_linear(level)), 0.0, 1.0);
    return vec2(max3(light), min3(light));
#else
    return vec2(to_linear(max3(level)), to_linear(min3(level)));
#endif
}

// Whether the pixel is achromatic (KR101117980B1), and how many samples are bright and dark (CN1288616C).
vec3 classify(vec3 level, vec2 range) {
    return vec3(
        range.x <= achromatic_ratio * range.y,
        sum3(vec3(greaterThan(level, vec3(bright_above)))),
        sum3(vec3(lessThan(level, vec3(dark_below)))));
}

// How cyan, yellow and magenta the pixel is, and how bright (CN101017260A).
vec4 color_parts(vec3 light) {
    return vec4(max(min(light.grr, light.bgb) - light.rbg, 0.0), max3(light));
}

// A few pixels at a time, all fetched before any is counted: an atomic makes later fetches wait.
void count_column(int x, int top, int bottom) {
    const int BATCH = 4;
    vec3 counts = vec3(0.0);  // achromatic, bright, dark
    vec4 sums = vec4(0.0);
    for (int y = top; y < bottom; y += BATCH) {
        int bins[BATCH];
        for (int i = 0; i < BATCH; i++) {
            vec3 level = content_level(ivec2(x, min(y + i, bottom - 1)));
            float weight = float(y + i < bottom);
            vec2 range = extremes(level);
            bins[i] = clamp(int(255.0 * (range.x - range.y) + 0.5), 0, BINS - 1);
            counts += weight * classify(level, range);
            sums += weight * color_parts(to_linear(level));
        }
#if GAIN_METHOD == GAIN_HISTOGRAM
        for (int i = 0; i < BATCH; i++) atomicAdd(group_histogram[bins[i]], uint(y + i < bottom));
#endif
    }

    // What no branch here uses, the compiler drops from the loop above.
#if GAIN_METHOD == GAIN_ACHROMATIC
    atomicAdd(group_counts[0], uint(counts[0]));
#endif
#if BOOST
    for (int i = 1; i < 3; i++) atomicAdd(group_counts[i], uint(counts[i]));
#endif
#if COLOR_SHARES
    for (int i = 0; i < 4; i++) atomicAdd(group_sums[i], uint(sums[i] * SUM_SCALE + 0.5));
#endif
}

void add_group_to_totals(uint lane) {
    for (uint bin = lane; bin < BINS; bin += GROUP_WIDTH) {
        if (group_histogram[bin] > 0u) atomicAdd(totals.histogram[bin], group_histogram[bin]);
    }
    if (lane == 0u) {
        atomicAdd(totals.achromatic, group_counts[0]);
        atomicAdd(totals.bright, group_counts[1]);
        atomicAdd(totals.dark, group_counts[2]);
    }
    if (lane < 4u) {
        uint before = atomicAdd(totals.color_sums[2u * lane], group_sums[lane]);
        bool carries = before + group_sums[lane] < before;
        if (carries) atomicAdd(totals.color_sums[2u * lane + 1u], 1u);
    }
}

void main() {
    uint lane = gl_LocalInvocationIndex;
    for (uint bin = lane; bin < BINS; bin += GROUP_WIDTH) group_histogram[bin] = 0u;
    if (lane < 3u) group_counts[lane] = 0u;
    if (lane < 4u) group_sums[lane] = 0u;
    barrier();

    ivec2 size = textureSize(content, 0);
    ivec2 bars = letterbox_bars(size);
    ivec2 start = bars + ivec2(gl_GlobalInvocationID.xy) * ivec2(1, GROUP_HEIGHT);
    ivec2 end = size - bars;
    if (start.x < end.x) count_column(start.x, start.y, min(start.y + GROUP_HEIGHT, end.y));
    barrier();

    add_group_to_totals(lane);
}
