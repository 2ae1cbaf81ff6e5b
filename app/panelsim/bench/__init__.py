"""The benchmark. Times drift between runs, so its results are ratios of work done in turn in one run."""
