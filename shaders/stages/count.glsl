// What one frame's statistics come to.

#define GAIN_FIXED 0
#define GAIN_HISTOGRAM 1
#define GAIN_ACHROMATIC 2

const int BINS = 256;

layout(std430) buffer totals_block {
    uint histogram[BINS];  // of max - min
    uint achromatic;       // pixels
    uint bright;           // R, G and B samples
    uint dark;
    uint unused;
    uint color_sums[8];  // cyan, yellow, magenta and max(R, G, B), each as a low and a high word
    uint extent[4];      // of what is not black, from the far side: left, top, right, bottom
} totals;

// The black bars to leave out, in pixels on each side. Real bars are symmetric, which a night sky is not.
ivec2 letterbox_bars(ivec2 size) {
#if LETTERBOX
    ivec2 reach = ivec2(max(totals.extent[0], totals.extent[2]), max(totals.extent[1], totals.extent[3]));
    if (reach.x > 0 && reach.y > 0) return size - reach;
#endif
    return ivec2(0);
}
