"""Options written after a source's name, as in `clip.yuv:size=64x16:format=nv12`."""

import re
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from panelsim.common.arguments import file_name
from panelsim.errors import PanelsimError
from panelsim.source.file_search import is_file
from panelsim.source.frame import Size

_LAST_OPTION = re.compile(r"(.+):(bits|size|format|rate)=([^:\\]*)", re.DOTALL)
_FORMS = {  # what a value looks like, and an example
    "bits": (r"[0-9]{1,9}", "10"),
    "size": (r"[0-9]{1,9}[xX][0-9]{1,9}", "1920x1080"),
    "format": (r"\w{1,32}", "yuv420p"),
    "rate": (r"(?=[0.]*[1-9])[0-9]{1,9}(\.[0-9]{1,9}|/[1-9][0-9]{0,8})?", "29.97"),
}


class Options(NamedTuple):
    """What a file does not say of itself. All but `bits` are for raw video only."""

    bits: int | None = None
    size: Size | None = None
    format: str | None = None
    rate: float | None = None

    @property
    def describe_raw_video(self) -> bool:
        return any(value is not None for value in (self.size, self.format, self.rate))

    def overruled_by(self, other: "Options") -> "Options":
        return self._replace(**{key: value for key, value in other._asdict().items() if value is not None})


def split_options(spec: str | Path) -> tuple[str, Options]:
    """The name without its options, and those. A file that has the whole name wins."""
    name = file_name(spec, "a source")
    values: dict[str, Any] = {}
    while (parts := _LAST_OPTION.fullmatch(name)) and not is_file(name):
        name, key, text = parts.groups()
        form, example = _FORMS[key]
        if not re.fullmatch(form, text):
            raise PanelsimError(f"{text!r} is no value for {key} after {name!r}; write ':{key}={example}'")
        values.setdefault(key, _value(key, text))
    return name, Options(**values)


def _value(key: str, text: str) -> object:
    if key == "size":
        return tuple(map(int, text.lower().split("x")))
    if key == "rate":
        return float(Fraction(text))
    return int(text) if key == "bits" else text
