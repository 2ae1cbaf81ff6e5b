// Whether a frame begins a new shot. A grid of samples must change both place by place, which a fade does not
// do, and in its mix of colours, which a pan does not do. A logo covers too little to do either.
#include "common/vector.glsl"
#include "stages/content.glsl"

const int GRID = 48;
const int SAMPLES = GRID * GRID;
const int STEPS = 6;  // per channel, in the colour histogram
const int COLORS = STEPS * STEPS * STEPS;

const float VISIBLE_CHANGE = 0.05;  // of full scale
const float CHANGED_SHARE = 0.4;    // of the samples
const float COLOR_DISTANCE = 0.25;  // share of the samples that must leave their bin for good

layout(std430) buffer shot_block {
    uint samples[SAMPLES];
} shot;

shared int color_balance[COLORS];  // this frame's histogram minus the last one's
shared int changed_samples;

int color_bin(vec3 level) {
    ivec3 steps = min(ivec3(level * float(STEPS)), STEPS - 1);
    return (steps.r * STEPS + steps.g) * STEPS + steps.b;
}

// For the whole work group to call.
void compare_with_last_frame(ivec2 origin, ivec2 size) {
    int lane = int(gl_LocalInvocationIndex);
    int lanes = int(gl_WorkGroupSize.x);
    for (int bin = lane; bin < COLORS; bin += lanes) color_balance[bin] = 0;
    if (lane == 0) changed_samples = 0;
    barrier();

    for (int i = lane; i < SAMPLES; i += lanes) {
        ivec2 pixel = origin + (2 * ivec2(i % GRID, i / GRID) + 1) * size / (2 * GRID);
        vec3 before = unpackUnorm4x8(shot.samples[i]).rgb;
        uint stored = packUnorm4x8(vec4(content_level(pixel), 0.0));
        shot.samples[i] = stored;
        vec3 now = unpackUnorm4x8(stored).rgb;
        atomicAdd(color_balance[color_bin(now)], 1);
        atomicAdd(color_balance[color_bin(before)], -1);
        if (max3(abs(now - before)) > VISIBLE_CHANGE) atomicAdd(changed_samples, 1);
    }
    barrier();
}

bool is_scene_cut() {
    int moved = 0;
    for (int bin = 0; bin < COLORS; bin++) moved += max(color_balance[bin], 0);
    return changed_samples > int(CHANGED_SHARE * SAMPLES) && moved > int(COLOR_DISTANCE * SAMPLES);
}
