// What the subpixels get in each sub-frame, from what the white one would give them (CN101017260A).

void sequence(vec4 level, out vec4 levels[SUBFRAMES]) {
    for (int s = 0; s < SUBFRAMES; s++) {
#if FIELDS
        levels[s] = vec4(level[s]);
#elif SPLITS_DATA
        levels[s] = s == 0 ? level : vec4(0.0, 0.0, 0.0, level.a);
#else
        levels[s] = level;
#endif
    }
}
