// Add up a texture of readings, whose first channel is a colour difference. An invocation walks down a column.
// Each work group leaves its own sums, so no float ever has to hold a whole frame's.

layout(local_size_x = GROUP_WIDTH) in;

uniform sampler2D readings;

struct Part {
    vec4 sums;
    vec4 largest;
};

layout(std430) buffer totals_block {
    uint histogram[BINS];
    Part parts[];
} totals;

shared uint group_histogram[BINS];
shared Part columns[GROUP_WIDTH];

// The leading bits of a float are a logarithmic scale. Bin 0 takes all that is below the first step.
int bin_of(float difference) {
    return clamp((floatBitsToInt(difference) >> DROPPED_BITS) - FIRST_STEP + 1, 0, BINS - 1);
}

Part add_column(int x, int top, int bottom) {
    Part column = Part(vec4(0.0), vec4(0.0));
    for (int y = top; y < bottom; y++) {
        vec4 reading = texelFetch(readings, ivec2(x, y), 0);
        int bin = bin_of(reading.x);
        if (bin == 0) reading.x = 0.0;
        else atomicAdd(group_histogram[bin], 1u);
        column.sums += reading;
        column.largest = max(column.largest, reading);
    }
    return column;
}

void main() {
    int lane = int(gl_LocalInvocationIndex);
    for (int bin = lane; bin < BINS; bin += GROUP_WIDTH) group_histogram[bin] = 0u;
    barrier();

    ivec2 size = textureSize(readings, 0);
    ivec2 start = ivec2(gl_GlobalInvocationID.xy) * ivec2(1, GROUP_HEIGHT);
    columns[lane] = add_column(start.x, start.y, start.x < size.x ? min(start.y + GROUP_HEIGHT, size.y) : 0);
    barrier();

    for (int bin = lane; bin < BINS; bin += GROUP_WIDTH) {
        if (group_histogram[bin] > 0u) atomicAdd(totals.histogram[bin], group_histogram[bin]);
    }
    if (lane == 0) {
        Part group = columns[0];
        for (int i = 1; i < GROUP_WIDTH; i++) {
            group = Part(group.sums + columns[i].sums, max(group.largest, columns[i].largest));
        }
        totals.parts[gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x] = group;
    }
}
