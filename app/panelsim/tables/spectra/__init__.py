"""Measured spectra, from spreadsheets and from the files of meters."""

from panelsim.tables.spectra.curve import WAVELENGTHS, Curve
from panelsim.tables.spectra.formats import read_curves
from panelsim.tables.spectra.named import read_filters, read_spectra

__all__ = ["WAVELENGTHS", "Curve", "read_curves", "read_filters", "read_spectra"]
