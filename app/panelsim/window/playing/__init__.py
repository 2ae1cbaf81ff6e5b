"""A source played by the clock: reading ahead, pacing, recording and the flash guard."""
