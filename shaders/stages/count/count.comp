// Every statistic of a frame in one traversal. An invocation walks down a column four pixels wide, a work
// group gathers in shared memory, and only the groups' sums reach the buffer.

layout(local_size_x = GROUP_QUADS) in;

#include "common/vector.glsl"
#include "source/quads.glsl"
#include "stages/count/bit_planes.glsl"

uniform float achromatic_ratio;
uniform float bright_above;
uniform float dark_below;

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

// The finest fixed point in which a group's sum of values up to 1 fits a word.
uint to_fixed_point(float sum) {
    ivec2 tile = min(textureSize(content, 0), ivec2(4 * GROUP_QUADS, GROUP_HEIGHT));
    return uint(sum * (2147483648.0 / float(tile.x * tile.y)) + 0.5);
}

// A column of quads, of which the pixels from `start` up to `end` count.
void count_column(int column, ivec2 start, ivec2 end) {
    ivec4 x = 4 * column + ivec4(0, 1, 2, 3);
    vec4 weights = vec4(greaterThanEqual(x, start.xxxx)) * vec4(lessThan(x, end.xxxx));
    vec3 counts = vec3(0.0);  // achromatic, bright, dark
    vec4 sums = vec4(0.0);
    for (int top = start.y; top < end.y; top += BATCH_QUADS) {
        Batch batch = Batch(uvec4(0u), uvec4(0u), 0u);
        for (int y = top; y < min(top + BATCH_QUADS, end.y); y++) {
            mat4x3 quad = content_quad(ivec2(column, y));
            ivec4 bins;
            for (int i = 0; i < 4; i++) {
                vec2 range = extremes(quad[i]);
                counts += weights[i] * classify(quad[i], range);
                sums += weights[i] * color_parts(to_linear(quad[i]));
                bins[i] = clamp(int(255.0 * (range.x - range.y) + 0.5), 0, BINS - 1);
            }
            add_to_batch(batch, bins, bvec4(weights));
        }
        if (GAIN_METHOD == GAIN_HISTOGRAM) count_batch(batch);
    }

    // What no branch here uses, the compiler drops from the loop above.
#if GAIN_METHOD == GAIN_ACHROMATIC
    atomicAdd(group_counts[0], uint(counts[0]));
#endif
#if BOOST
    for (int i = 1; i < 3; i++) atomicAdd(group_counts[i], uint(counts[i]));
#endif
#if COLOR_SHARES
    for (int i = 0; i < 4; i++) atomicAdd(group_sums[i], to_fixed_point(sums[i]));
#endif
}

void add_group_to_totals(uint lane) {
    if (GAIN_METHOD == GAIN_HISTOGRAM) add_histogram_to_totals(lane);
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
    if (GAIN_METHOD == GAIN_HISTOGRAM) clear_histogram();
    if (lane < 3u) group_counts[lane] = 0u;
    if (lane < 4u) group_sums[lane] = 0u;
    barrier();

    ivec2 size = textureSize(content, 0);
    ivec2 bars = letterbox_bars(size);
    ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * ivec2(4, GROUP_HEIGHT);
    ivec2 start = max(corner, bars);
    ivec2 end = min(corner + ivec2(4, GROUP_HEIGHT), size - bars);
    if (start.x < end.x) count_column(corner.x / 4, start, end);
    if (GAIN_METHOD == GAIN_HISTOGRAM) share_histogram(lane);
    barrier();

    add_group_to_totals(lane);
}
