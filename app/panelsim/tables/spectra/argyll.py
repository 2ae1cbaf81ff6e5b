"""Argyll's and DisplayCAL's .sp, .ccss and .ti3: CGATS text, with a field for each band."""

import re
from pathlib import Path

import numpy as np

from panelsim.common.colorimetry import Floats
from panelsim.errors import PanelsimError
from panelsim.tables.sheet import parse_number
from panelsim.tables.spectra.curve import Curve, check_count

_WORD = re.compile(r'"[^"\n]*"|#.*|[^\s"#]+')
_BAND = re.compile(r"(?:SPEC|SPECTRAL|SPECTRAL_NM|NM)_?([0-9]{3,4}(?:\.[0-9]+)?)", re.IGNORECASE)


def is_argyll(text: str) -> bool:
    return bool(re.search(r"^[ \t]*BEGIN_DATA(_FORMAT)?\b", text, re.MULTILINE))


def argyll_curves(path: Path, text: str) -> list[Curve]:
    """The sets of the file's first table."""
    words = [word for word in _WORD.findall(text) if not word.startswith("#")]
    fields, data = _block(path, words, "DATA_FORMAT"), _block(path, words, "DATA")
    header = words[: words.index("BEGIN_DATA")]
    bands = {index: float(band[1]) for index, name in enumerate(fields) if (band := _BAND.fullmatch(name))}
    if not bands:
        raise PanelsimError(
            f"{path} has no fields such as SPEC_380, so it holds no spectra; give a .sp or a .ccss file"
        )
    sets = int(_keyword(header, "NUMBER_OF_SETS") or len(data) // len(fields))
    if not data or len(data) != sets * len(fields):
        raise PanelsimError(
            f"{path} holds {len(data)} values, which is not {max(sets, 1):g} × {len(fields)} fields; "
            "check NUMBER_OF_SETS, and that no value is missing"
        )
    check_count(path, sets)

    wavelengths = _unrounded(np.array(list(bands.values())), header)
    full_scale = _keyword(header, "SPECTRAL_NORM") or 1.0
    curves = []
    for number in range(sets):
        place, values = f"{path}, set {number + 1}", []
        for index in bands:
            word = data[number * len(fields) + index]
            if (value := parse_number(word.strip('"'))) is None:
                raise PanelsimError(
                    f"{place}: {fields[index]:.40} holds {word!r:.40}, where a number belongs"
                )
            values.append(value / full_scale)
        curves.append(Curve(place, wavelengths, np.array(values)))
    return curves


def _block(path: Path, words: list[str], name: str) -> list[str]:
    try:
        start = words.index(f"BEGIN_{name}") + 1
        return words[start : words.index(f"END_{name}", start)]
    except ValueError:
        raise PanelsimError(f"{path} lacks BEGIN_{name} or END_{name}; was it cut short?") from None


def _keyword(header: list[str], name: str) -> float | None:
    return parse_number(header[header.index(name) + 1].strip('"')) if name in header[:-1] else None


def _unrounded(named: Floats, header: list[str]) -> Floats:
    """Field names are rounded to whole nanometres. The header's range refines them, if it agrees."""
    stated = _keyword(header, "SPECTRAL_START_NM"), _keyword(header, "SPECTRAL_END_NM")
    for first, last in (stated, (named[0], named[-1])):
        if first and last and abs(first - named[0]) < 1 and abs(last - named[-1]) < 1:
            even = np.linspace(first, last, len(named))
            if np.abs(even - named).max() < 1:
                return even
    return named
