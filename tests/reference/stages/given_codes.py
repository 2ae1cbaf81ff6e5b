"""Which of a file's refreshes a still shows."""


def given_codes(codes, refresh, cycle=1):
    """Past the end, the last cycle repeats."""
    while refresh >= len(codes):
        refresh -= cycle
    return codes[refresh]
