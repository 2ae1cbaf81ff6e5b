"""Controller and panel in plain NumPy and float64, written from the formulas: the oracle for the GPU.

It shares no arithmetic with the package. It takes from it only data: settings, spectra and parsed tables.
"""
