"""The controller in whole numbers, from the formulas of docs/bit-true.md."""

import math

import numpy as np

from reference.optics import to_srgb
from reference.stages.boost import boost
from reference.stages.gain import clip_budget


def rounded(values):
    return np.floor(np.asarray(values) + 0.5).astype(np.int64)


def in_65536ths(values):
    return np.floor(65536 * np.asarray(values) + 1e-6).astype(np.int64)


def whole_light(panel, optics, level, backlight=1):
    """Linear light in the panel's primaries, and which pixels that clipped."""
    full, light = 2**panel.controller.linear_bits - 1, level**panel.input_gamma
    if panel.boosts and backlight != 1:
        light = boost(light, backlight, panel.backlight.dark_below**panel.input_gamma)
    matrix = rounded(4096 * optics.from_srgb @ to_srgb(panel.input.primaries))
    mixed = (rounded(light * full) @ matrix.T + 2048) >> 12
    return mixed.clip(0, full), abs(mixed - mixed.clip(0, full)).max(axis=-1) > 1 + (full >> 11)


def whole_histogram(panel, light):
    return np.bincount((np.ptp(light, axis=-1) >> (panel.controller.linear_bits - 8)).ravel(), minlength=256)


def whole_gain(panel, optics, light):
    one, settings = 2**panel.controller.gain_bits, panel.gain
    if panel.gain_method == "histogram":
        counts = whole_histogram(panel, light)
        over = [n for n in range(256) if int(counts[n:].sum()) > clip_budget(panel, int(counts.sum()))]
        gain = 255 * one // (max(over, default=0) + 1)
    elif panel.gain_method == "achromatic":
        grey = 256 * light.max(axis=-1) <= rounded(256 * settings.achromatic_ratio) * light.min(axis=-1)
        gain = rounded(
            one * (1 + optics.alpha.min() * (256 * grey.sum() // grey.size / 256) ** settings.exponent)
        )
    else:
        gain = rounded(one * settings.value)
    return int(np.clip(gain, one, math.floor(one * (1 + optics.alpha.min()) + 1e-6))) / one


def whole_rgbw(panel, alpha, amplified):
    bits, rules = panel.controller.linear_bits, panel.rgbw
    full = 2**bits - 1
    white = {
        "min": (amplified * in_65536ths(1 / alpha) >> 16).min(axis=-1),
        "range": np.ptp(amplified, axis=-1),
        "mean": amplified.sum(axis=-1) * 21845 >> 16,
    }[rules.white][..., None]
    white = np.minimum(white, full) if rules.spill else white
    rgb = amplified - (white * in_65536ths(alpha) >> 16)
    clipped = ((rgb < 0) | (rgb > full) | (white > full)).any(axis=-1)
    rgb = np.maximum(rgb, 0)
    if rules.overflow == "to-white":
        step = rgb.max(axis=-1, keepdims=True) >> (bits - 8)
        kept = rgb * np.minimum(2**25 // (2 * step + 1), 65536) >> 16
        moved = (rgb - kept) * in_65536ths(rules.overflow_weights) >> 16
        rgb, white = kept, white + moved.sum(axis=-1, keepdims=True)
    return np.minimum(np.concatenate([rgb, white], axis=-1), full), clipped


def fixed_point(panel, optics, level, gain, backlight):
    """The white sub-frame's openings, as fractions of full scale, and which pixels clipped."""
    bits = panel.controller.gain_bits
    light, clipped = whole_light(panel, optics, level, backlight)
    if panel.has_white:
        amplified = (light * int(gain * 2**bits) + 2 ** (bits - 1)) >> bits
        light, overflowed = whole_rgbw(panel, optics.alpha, amplified)
        clipped |= overflowed
    return light / (2**panel.controller.linear_bits - 1), clipped
