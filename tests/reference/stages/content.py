"""Light in the panel's own primaries."""

from reference.optics import to_srgb

TOLERANCE = 1e-4


def beyond_range(values):
    return ((values < -TOLERANCE) | (values > 1 + TOLERANCE)).any(axis=-1)


def content(panel, optics, light):
    if not panel.has_own_colors and panel.input.primaries == "srgb":
        return light
    return light @ (optics.from_srgb @ to_srgb(panel.input.primaries)).T
