"""Light from spectra, integrated by colour-science."""

import warnings

import numpy as np

from panelsim.panel import spectra
from reference.stages.timing import backlight_course

with warnings.catch_warnings():
    warnings.simplefilter("ignore")
    import colour

SPACES = {"srgb": "sRGB", "p3": "Display P3", "bt2020": "ITU-R BT.2020"}
SHAPE = colour.SpectralShape(380, 780, 1)


def to_xyz(primaries):
    space = colour.RGB_COLOURSPACES[SPACES[primaries]]
    return colour.normalised_primary_matrix(space.primaries, space.whitepoint)


def to_srgb(primaries):
    return np.linalg.inv(to_xyz("srgb")) @ to_xyz(primaries)


def integrate(spectrum):
    """Linear sRGB, on an arbitrary but fixed scale."""
    observer = colour.MSDS_CMFS["CIE 1931 2 Degree Standard Observer"].copy().trim(SHAPE)
    curve = colour.SpectralDistribution(spectrum, SHAPE)
    xyz = colour.sd_to_XYZ(curve, observer, colour.sd_ones(SHAPE), k=1, method="Integration")
    return np.linalg.solve(to_xyz("srgb"), xyz)


class Optics:
    """`white` and `leds[s]` take four openings to their share of the refresh's light."""

    def __init__(self, panel):
        self.panel = panel
        count, area = panel.subframes, panel.white_area
        on, glow = backlight_course(panel)
        duty = on.mean() * panel.backlight.peak_output / count if count > 1 or not on.all() else 1
        self.glow = glow.mean(axis=1) / on.mean()
        self.leds = np.zeros((count, 3, 4))
        self.adapted = np.eye(3)
        if not panel.is_spectral:
            alpha = np.array(panel.panel.white_ratio) * 3 * area / (1 - area)
            self.white = (1 - area) * self._from_datasheet() @ np.column_stack([np.eye(3), alpha])
        else:
            self.white = self._from_spectra()
        self.white, self.leds = duty * self.white, duty * self.leds

        if panel.is_filterless:
            self.primaries, self.alpha = self.leds.sum(axis=2).T, np.zeros(3)
        else:
            self.primaries = self.white[:, :3] * (1 if panel.subframe_data == "repeat" else self.glow[0])
            self.alpha = np.linalg.solve(self.white[:, :3], self.white[:, 3])
        self.unit_white = 1 / np.linalg.solve(self.primaries, self.adapted.sum(axis=1)).max()
        self.from_srgb = np.linalg.inv(self.primaries) @ self.adapted * self.unit_white

    def _from_datasheet(self):
        glass, srgb = self.panel.panel, colour.RGB_COLOURSPACES["sRGB"]
        if not (glass.primaries or glass.white_point):
            return np.eye(3)
        whites = [colour.xy_to_XYZ(xy) for xy in (srgb.whitepoint, glass.white_point or srgb.whitepoint)]
        bradford = colour.adaptation.matrix_chromatic_adaptation_VonKries(*whites, "Bradford")
        self.adapted = np.linalg.solve(to_xyz("srgb"), bradford @ to_xyz("srgb"))
        stated = colour.normalised_primary_matrix(
            glass.primaries or srgb.primaries, colour.XYZ_to_xy(whites[1])
        )
        return np.linalg.solve(to_xyz("srgb"), stated)

    def _from_spectra(self):
        panel = self.panel
        filters, emitters = spectra.filter_spectra(panel), spectra.white_emitters(panel)
        mix = np.ones(1)
        if len(emitters) == 3:
            passed = filters[3] if panel.is_filterless else filters[:3].sum(axis=0)
            mix = np.linalg.solve(np.transpose([integrate(each * passed) for each in emitters]), np.ones(3))
        emitters = emitters * (mix / mix.sum())[:, None]
        source = emitters.sum(axis=0)
        rgb_white = to_xyz("srgb")[1] @ integrate(source * filters[:3].mean(axis=0))

        if panel.is_filterless:
            for s, emitter in enumerate(emitters):
                self.leds[s, :, :3] = integrate(emitter * filters[3])[:, None] / 3 / rgb_white
            return np.zeros((3, 4))

        def through_the_pixel(light):
            columns = [integrate(light * each) * (1 - panel.white_area) / 3 for each in filters[:3]]
            columns.append(integrate(light * filters[3]) * panel.white_area * panel.panel.white_ratio)
            return np.transpose(columns) / rgb_white

        for s, color in enumerate(panel.extra_colors, 1):
            self.leds[s] = through_the_pixel(panel.sequence.color_output * spectra.led_spectrum(panel, color))
        return through_the_pixel(source)
