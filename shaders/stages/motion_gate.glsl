// Still or moving, from nine 3x3 blocks of the picture (CN1288616C).
#include "stages/content.glsl"

// Sets of blocks, with bit 3 * row + column for each.
const uint MIDDLE_ROW = 0x038u;
const uint MIDDLE_COLUMN = 0x092u;

uniform bool stores_probes;  // this refresh is the first, or one that compares
uniform int comparison;      // counts from 1; 0 on the first refresh
uniform bool cross_only;

layout(std430) buffer motion_block {
    vec4 samples[81];
    bool moving;
    bool in_doubt;  // the last comparison disagreed with the mode
} motion;

uint changed_blocks() {
    ivec2 size = textureSize(content, 0);
    uint changed = 0u;
    for (int i = 0; i < 81; i++) {
        int block = i / 9;
        ivec2 centre = (2 * ivec2(block % 3, block / 3) + 1) * size / 6;
        vec3 level = content_level(clamp(centre + ivec2(i % 3, i / 3 % 3) - 1, ivec2(0), size - 1));
        if (level != motion.samples[i].rgb) changed |= 1u << block;
        motion.samples[i].rgb = level;
    }
    return cross_only ? changed & (MIDDLE_ROW | MIDDLE_COLUMN) : changed;
}

bool picture_is_moving() {
    if (stores_probes) {
        uint changed = changed_blocks();
        bool moved = (changed & MIDDLE_ROW) == MIDDLE_ROW || (changed & MIDDLE_COLUMN) == MIDDLE_COLUMN
            || bitCount(changed) > 4;
        if (comparison == 0) motion.moving = false;
        else if (comparison == 1 || motion.in_doubt) motion.moving = moved;
        motion.in_doubt = comparison > 1 && moved != motion.moving;
    }
    return motion.moving;
}
