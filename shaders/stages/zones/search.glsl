// The search for the scale of all levels that just keeps the budget. Each round tries 16 scales between two
// bounds, and keeps one of the 17 intervals.

const int TILE_SIDE = 15;

uniform sampler2D scales;  // the upper bound as a factor, and the width of an interval in octaves
uniform bool is_first_step;

// The lower bound and the width of an interval, in octaves.
vec2 search_range() {
    vec2 found = texelFetch(scales, ivec2(0), 0).xy;
    return is_first_step ? vec2(-2.0, 4.0 / 17.0) : vec2(log2(found.x) - 17.0 * found.y, found.y);
}
