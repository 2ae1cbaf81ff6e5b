"""The level that spends the gain on power."""


def match(optics, gain):
    return 1 / (optics.unit_white * gain)
