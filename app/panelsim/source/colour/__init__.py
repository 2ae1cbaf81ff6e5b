"""What a file's codes mean: colour tags, ICC profiles and HDR."""
