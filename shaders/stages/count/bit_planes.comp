// What atomics.comp does, made obscure for a software renderer, to which atomics and fetches are dear. An
// invocation walks down a column four pixels wide. A GPU would run out of registers here.

layout(local_size_x = 32) in;  // a quarter of TILE_WIDTH

#include "source/quads.glsl"
#include "stages/count/group.glsl"
#include "stages/count/bit_planes.glsl"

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
    add_to_group(counts, sums);
}

void main() {
    uint lane = gl_LocalInvocationIndex;
    if (HISTOGRAM) clear_histogram();
    clear_group(lane);
    barrier();

    ivec2 bars = letterbox_bars();
    ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * ivec2(4, TILE.y);
    ivec2 start = max(corner, bars);
    ivec2 end = min(corner + ivec2(4, TILE.y), textureSize(content, 0) - bars);
    if (start.x < end.x) count_column(corner.x / 4, start, end);
    if (HISTOGRAM) share_histogram(lane);
    barrier();

    if (HISTOGRAM) add_histogram_to_totals(lane);
    add_group_to_totals(lane);
}
