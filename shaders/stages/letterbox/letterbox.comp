// Find how far the picture reaches. Each invocation samples along one column and one row.
#include "common/vector.glsl"
#include "stages/content.glsl"
#include "stages/count.glsl"

layout(local_size_x = 64) in;

const int SAMPLES = 64;
const float BLACK = 8.5 / 255.0;  // compression leaves a few codes of noise in a bar

void main() {
    ivec2 size = textureSize(content, 0);
    int line = int(gl_GlobalInvocationID.x);
    for (int axis = 0; axis < 2; axis++) {
        if (line >= size[axis]) continue;
        float brightest = 0.0;
        for (int i = 0; i < SAMPLES; i++) {
            int along = (2 * i + 1) * size[1 - axis] / (2 * SAMPLES);
            brightest = max(brightest, max3(content_level(axis == 0 ? ivec2(line, along) : ivec2(along, line))));
        }
        if (brightest > BLACK) {
            atomicMax(totals.extent[axis], uint(size[axis] - line));
            atomicMax(totals.extent[axis + 2], uint(line + 1));
        }
    }
}
