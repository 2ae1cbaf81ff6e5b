"""The HTML report: one file that needs no script and no network."""
