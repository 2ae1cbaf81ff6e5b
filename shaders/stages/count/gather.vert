// Add the points and the tiles up into the block of totals.glsl. Each vertex makes four of its words.
#include "stages/gain.glsl"

uniform sampler2D point_counts;
uniform usampler2D tile_sums[2];

flat out uvec4 result;

void main() {
    const int COUNTS = BINS / 4, SUMS_LOW = COUNTS + 1, SUMS_HIGH = COUNTS + 2;
    uvec4 sum = uvec4(0u), carries = uvec4(0u);
    for (int y = 0; y < PARTS; y++) {
        for (int x = 0; x < (gl_VertexID < COUNTS ? 4 : PARTS); x++) {
            uvec4 term = uvec4(0u), carry;
            if (gl_VertexID < COUNTS) term[x] = uint(texelFetch(point_counts, ivec2(4 * gl_VertexID + x, y), 0).r);
            else if (gl_VertexID < SUMS_LOW) term = texelFetch(tile_sums[0], ivec2(x, y), 0);
            else term = texelFetch(tile_sums[1], ivec2(x, y), 0);
            sum = uaddCarry(sum, term, carry);
            carries += carry;
        }
    }
    result = gl_VertexID == SUMS_HIGH ? carries : sum;
}
