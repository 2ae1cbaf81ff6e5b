"""Made-up spectra, and the files in which meters and programs would save them."""

import numpy as np

NM = np.arange(380, 781, 5)


def band(peak, width, wavelengths=NM):
    return 0.5 ** ((2 * (wavelengths - peak) / width) ** 2)


def _lines(rows, delimiter=","):
    return "".join(delimiter.join(map(format, row)) + "\n" for row in rows)


def columns(sets, heading=(), wavelengths=NM):
    return _lines([heading, *zip(wavelengths, *sets, strict=True)]).lstrip()


def argyll(sets, wavelengths=NM, start=None):
    fields = " ".join(f"SPEC_{round(nm)}" for nm in wavelengths)
    return (
        f'CCSS\n\nDESCRIPTOR "Made up, # 1"\nKEYWORD "SPECTRAL_START_NM"\n'
        f'SPECTRAL_START_NM "{start or wavelengths[0]}"\nSPECTRAL_END_NM "{wavelengths[-1]}"\n'
        f"BEGIN_DATA_FORMAT\nSAMPLE_ID {fields}\nEND_DATA_FORMAT\n\nNUMBER_OF_SETS {len(sets)}\nBEGIN_DATA\n"
        + _lines(([number, *values] for number, values in enumerate(sets, 1)), " ")
        + "END_DATA\n"
    )


def tm27(values):
    data = "".join(
        f'<SpectralData wavelength="{nm}">{value}</SpectralData>\n'
        for nm, value in zip(NM, values, strict=True)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<IESTM2714 xmlns="iestm2714" version="1.0">\n'
        f"<Header/>\n<SpectralDistribution>\n{data}</SpectralDistribution>\n</IESTM2714>\n"
    )


def sekonic(values):
    """The curve coarsely and then finely, between other numbers."""
    data = [(f"Spectral Data {nm}[nm]", value) for nm, value in zip(NM, values, strict=True)]
    notes = [("Title", "red wall"), ("Peak Wavelength [nm]", 452), ("Viewing Angle [°]", 2), ()]
    return _lines([*notes, *data[::4], (), *data, (), ("bin1", 0.92, 0.38, 0.83, 0.4)])


def uprtek(values):
    data = [(f"{nm}nm", value) for nm, value in zip(NM, values, strict=True)]
    return _lines([("Model Name", "METER"), ("X", 450), ("Y", 500), ("Memo", "blue room"), *data], "\t")


ONE_CURVE = {
    "argyll": lambda values: argyll([values]),
    "argyll with a wrong start": lambda values: argyll([values], start=350),
    "tm27": tm27,
    "sekonic": sekonic,
    "uprtek": uprtek,
    "no heading": lambda values: columns([values]),
    "x,y": lambda values: columns([values], ("x", "y")),
    "intensity": lambda values: columns([values], ("Wavelength", "intensity")),
    "notes above": lambda values: "Model,Blue meter\nPeak,450,1\n" + columns([values], ("nm", "counts")),
    "across": lambda values: _lines([NM, values]),
}
