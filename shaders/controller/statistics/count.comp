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

// How cyan, yellow and magenta the pixel is, and how bright (CN101017260A).
vec4 color_parts(vec3 light) {
    return vec4(max(min(light.grr, light.bgb) - light.rbg, 0.0), max3(light));
}

void count_column(int x, int top, int bottom) {
    vec3 counts = vec3(0.0);  // achromatic, bright, dark
    vec4 sums = vec4(0.0);
    for (int y = top; y < bottom; y++) {
        vec3 level = content_level(ivec2(x, y));
#if GAIN_METHOD == GAIN_HISTOGRAM
        vec2 range = extremes(level);
        atomicAdd(group_histogram[clamp(int(255.0 * (range.x - range.y) + 0.5), 0, BINS - 1)], 1u);
#elif GAIN_METHOD == GAIN_ACHROMATIC
        vec2 range = extremes(level);
        counts.x += float(range.x <= achromatic_ratio * range.y);
#endif
#if BOOST
        counts.y += sum3(vec3(greaterThan(level, vec3(bright_above))));
        counts.z += sum3(vec3(lessThan(level, vec3(dark_below))));
#endif
#if COLOR_SHARES
        sums += color_parts(to_linear(level));
#endif
    }
#if BOOST || GAIN_METHOD == GAIN_ACHROMATIC
    for (int i = 0; i < 3; i++) atomicAdd(group_counts[i], uint(counts[i]));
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
