// The first half of the spread.
#include "stages/zones/spread.glsl"

layout(location = 0) out ZoneLight sum;

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    int rows = textureSize(values, 0).y, columns = textureSize(weights, 0).y / blurs;
    sum = weighted_sum(texel.y / rows * columns + texel.x, ivec2(0, texel.y % rows), ivec2(1, 0));
}
