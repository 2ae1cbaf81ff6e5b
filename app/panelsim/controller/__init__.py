"""What the silicon does: statistics, gain, tone curve, RGBW, sub-frame data and overdrive."""
