"""IES TM-27 (.spdx): XML, with an element for each wavelength."""

import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

from panelsim.errors import PanelsimError
from panelsim.tables.sheet import parse_number
from panelsim.tables.spectra.curve import Curve

_MAX_TAGS = 100_000


def is_xml(text: str) -> bool:
    return bool(re.match(r"\s*<(\?xml|!|(\w+:)?IESTM)", text))


def tm27_curve(path: Path, text: str) -> Curve:
    # Entities can swell without bound or name other files, and only a DOCTYPE can declare them.
    if "<!DOCTYPE" in text:
        raise PanelsimError(f"{path} has a DOCTYPE, and XML entities are not read; remove it")
    if text.count("<") > _MAX_TAGS:
        raise PanelsimError(f"{path} has more XML tags than the limit of {_MAX_TAGS:,}")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except (ElementTree.ParseError, ValueError) as error:
        raise PanelsimError(f"{path} is not well-formed XML: {error}") from None

    distributions = root.findall(".//{*}SpectralDistribution")
    if len(distributions) != 1:
        raise PanelsimError(
            f"{path} is XML, but not IES TM-27 with one SpectralDistribution; save the spectrum as CSV"
        )
    samples = []
    for number, element in enumerate(distributions[0].findall(".//{*}SpectralData"), 1):
        sample = [parse_number(each.strip()) for each in (element.get("wavelength", ""), element.text or "")]
        if None in sample:
            raise PanelsimError(f"{path}: SpectralData {number} needs a wavelength and a value, both numbers")
        samples.append(sample)
    wavelengths, values = np.array(samples, dtype=float).reshape(-1, 2).T
    return Curve(str(path), wavelengths, values)
