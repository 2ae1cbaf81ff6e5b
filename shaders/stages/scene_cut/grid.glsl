// The samples from which a cut is found, and the layout of their comparison with the last frame's.

const int GRID = 48;
const int STEPS = 6;  // per channel, in the colour histogram

// Each row of the comparison holds sums over a band of the grid. Its first columns have four colours each:
// how many samples came to them, less how many left.
const int BANDS = 8;
const int COLOR_COLUMNS = STEPS * STEPS * STEPS / 4;
const int CHANGE_COLUMN = COLOR_COLUMNS;       // the change of R, G and B, and the samples that changed visibly
const int MOMENTS_COLUMN = COLOR_COLUMNS + 1;  // of the greys a, now, and b, before: a, a * a, b * b and a * b
