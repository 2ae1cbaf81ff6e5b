"""One spectrum as a file holds it, and the wavelengths that the model works at."""

from dataclasses import dataclass

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.errors import PanelsimError

WAVELENGTHS = np.arange(380.0, 781.0)  # nm
MAX_CURVES = 2000

_LARGEST_VALUE = 1e30  # so that sums of squares stay finite


def is_wavelength(number: float | None) -> bool:
    """Whether the number can be one in nanometres."""
    return number is not None and 100 <= number <= 3000


@dataclass(frozen=True, eq=False)
class Curve:
    place: str  # the file and perhaps a row, to begin a message with
    wavelengths: Floats  # nm, in any order
    values: Floats  # meters read below 0 in the dark
    titles: tuple[str, ...] = ()  # from each row of the heading, the nearest first

    def __post_init__(self) -> None:
        if len(np.unique(self.wavelengths)) < 2:
            raise self.error("a spectrum needs values at two wavelengths or more")
        for wavelength in (self.wavelengths.min(), self.wavelengths.max()):
            if not is_wavelength(wavelength):
                raise self.error(f"the wavelength {wavelength:g} is not in nanometres")
        if not np.abs(self.values).max() <= _LARGEST_VALUE:
            raise self.error(f"a value is beyond {_LARGEST_VALUE:g}; give the spectrum in a larger unit")

    def error(self, cause: str) -> PanelsimError:
        return PanelsimError(f"{self.place}: {cause}")

    def resampled(self, hold_ends: bool = False) -> Floats:
        """The values at WAVELENGTHS. Outside the curve's range they are zero, or keep their end values."""
        wavelengths, sample = np.unique(self.wavelengths, return_inverse=True)
        values = np.bincount(sample, self.values) / np.bincount(sample)
        # Each nanometre of a finer curve is averaged, or a lamp's narrow lines would be hit or missed.
        offsets = np.linspace(-0.475, 0.475, 20) if np.median(np.diff(wavelengths)) < 0.99 else np.zeros(1)
        outside = None if hold_ends else 0.0
        samples = np.interp(WAVELENGTHS + offsets[:, None], wavelengths, values, left=outside, right=outside)
        return np.asarray(samples.mean(axis=0))


def check_count(place: object, curves: int) -> None:
    if curves > MAX_CURVES:
        raise PanelsimError(f"{place} holds {curves} spectra; keep at most {MAX_CURVES}")
