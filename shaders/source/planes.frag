// Video planes to upright RGB with square pixels. It interpolates by itself, as a GPU's filter may have only 8 bits.
#include "source/ycbcr.glsl"
#if TONE_MAPPED
#include "source/tone_mapping.glsl"
#endif

uniform sampler2D luma, blue, red;
uniform mat3x2 to_stored;    // undoes rotation and mirroring
uniform float square_width;  // of the stored picture, once its pixels are square

layout(location = 0) out vec4 picture;

#if STRETCHED
// Bilinear, with a tent that widens where the picture is narrowed.
vec4 resampled(sampler2D plane, ivec2 size, vec2 place) {
    float reach = max(float(size.x) / square_width, 1.0);
    float y = clamp(place.y, 0.0, float(size.y - 1));
    int upper = int(y), lower = min(upper + 1, size.y - 1);
    vec4 sum = vec4(0.0);
    float weights = 0.0;
    for (int x = int(ceil(place.x - reach)); float(x) < place.x + reach; x++) {
        int column = clamp(x, 0, size.x - 1);
        float weight = reach - abs(float(x) - place.x);
        vec4 above = texelFetch(plane, ivec2(column, upper), 0), below = texelFetch(plane, ivec2(column, lower), 0);
        sum += weight * mix(above, below, fract(y));
        weights += weight;
    }
    return sum / weights;
}

vec3 ycbcr_at(vec2 place) {
    vec2 chroma = chroma_place(place, vec2(square_width, luma_size.y));
    place.x *= float(luma_size.x) / square_width;
    return vec3(
        resampled(luma, luma_size, place - 0.5)[LUMA_CHANNEL],
        resampled(blue, chroma_size, chroma)[BLUE_CHANNEL],
        resampled(red, chroma_size, chroma)[RED_CHANNEL]);
}
#elif SUBSAMPLED
// `texels` as textureGather orders them.
float bilinear(vec4 texels, vec2 part) {
    vec2 rows = mix(texels.wx, texels.zy, part.x);
    return mix(rows[0], rows[1], part.y);
}

vec3 ycbcr_at(vec2 place) {
    // At an edge, what lies beyond it gets no weight.
    vec2 chroma = clamp(chroma_place(place, vec2(luma_size)), vec2(0.0), vec2(chroma_size - 1));
    vec2 corner = floor(chroma) + 1.0;
    return vec3(
        texelFetch(luma, ivec2(place), 0)[LUMA_CHANNEL],
        bilinear(textureGather(blue, corner / vec2(textureSize(blue, 0)), BLUE_CHANNEL), fract(chroma)),
        bilinear(textureGather(red, corner / vec2(textureSize(red, 0)), RED_CHANNEL), fract(chroma)));
}
#else
vec3 ycbcr_at(vec2 place) {
    return vec3(
        texelFetch(luma, ivec2(place), 0)[LUMA_CHANNEL],
        texelFetch(blue, ivec2(place), 0)[BLUE_CHANNEL],
        texelFetch(red, ivec2(place), 0)[RED_CHANNEL]);
}
#endif

void main() {
    vec3 signal = rgb_signal(ycbcr_at(to_stored * vec3(gl_FragCoord.xy, 1.0)));
#if TONE_MAPPED
    signal = tone_mapped(signal);
#endif
    picture = vec4(signal, 1.0);
}
