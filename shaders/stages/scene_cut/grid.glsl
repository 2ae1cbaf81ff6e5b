// The samples from which a cut is found, and the layout of their comparison with the last frame's.

const int GRID = 48;
const int STEPS = 6;  // per channel, in the colour histogram

// Each row of the comparison, which lies below the samples, holds sums over a band of the grid, which has few enough samples for a byte.
// The first columns have a byte for each of 16 colours: 128, plus the samples that came, less those that left.
const int BANDS = 24;
const int COLOR_COLUMNS = (STEPS * STEPS * STEPS + 15) / 16;
const int CHANGE_COLUMN = COLOR_COLUMNS;       // the change of R, G and B, and the samples that changed visibly
const int MOMENTS_COLUMN = COLOR_COLUMNS + 1;  // of R + G + B, a now and b before: a, a * a, b * b and a * b
