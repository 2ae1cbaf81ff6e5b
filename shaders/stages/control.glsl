// What the statistics of the previous refresh decided for this one.

struct Control {
    vec4 dimming;  // of each sub-frame's light, 0 to 1
    float gain;
    float level;      // of the backlight; 1 is nominal
    float clip_bin;   // N of the histogram method
    float scene_cut;  // 1 if the previous refresh began a new shot
};

layout(std140) uniform control_block {
    Control control;
};
