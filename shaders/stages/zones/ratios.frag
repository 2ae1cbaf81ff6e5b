// By how many octaves the light falls short, at points that lie evenly over the frame but on no grid.
#include "stages/zones/needs.glsl"

uniform sampler2D target_field;
uniform int points_a_row;

layout(location = 0) out float octaves;

void main() {
    const uvec2 STRIDE = uvec2(3242174889u, 2447445414u);  // the plastic number's sequence, in 2^-32
    uvec2 place = uint(int(gl_FragCoord.y) * points_a_row + int(gl_FragCoord.x)) * STRIDE >> 16;
    ivec2 pixel = ivec2(place * uvec2(textureSize(content, 0)) >> 16);
    octaves = log2(max(demand(gain_under(interpolated(target_field, pixel)) * wanted_light(pixel)), 1e-6));
}
