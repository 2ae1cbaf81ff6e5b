"""`panelsim.measure`: the command's options as Python values."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from panelsim.common.arguments import (
    choice,
    file_name,
    instance,
    number,
    several,
    whole,
    width_and_height,
    wrong_argument,
)
from panelsim.comparison import Exposure
from panelsim.errors import PanelsimError
from panelsim.pipeline.feed import Fit
from panelsim.settings import Panel, toml_value
from panelsim.settings.loading import DEFAULT_PANELS
from panelsim.source import Size, Source, check_size
from panelsim.source.still.given_array import open_array

Name = str | os.PathLike[str]


def measure(
    sources: Name | NDArray[Any] | Iterable[Name | NDArray[Any]],
    panels: Name | Panel | Iterable[Name | Panel] = DEFAULT_PANELS,
    *,
    settings: Mapping[str, object] | None = None,
    sweeps: Mapping[str, Iterable[object]] | None = None,
    reference: Name | Panel | None = None,
    size: Size | None = None,
    fit: Fit = "fit",
    frames: int | None = None,
    speed: float | None = None,
    velocity: float | None = None,
    scroll: bool | None = None,
    bits: int | None = None,
    exposure: Exposure = "shared",
    csv: Name | None = None,
    per_refresh: Name | None = None,
    html: Name | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Name | None = None,
) -> dict[str, Any]:
    """What `panelsim measure --json` prints. The keywords are the command's options.

    A source is a name, a path, a still (H, W, 3) or a stack (T, H, W, 3), whose depth `bits` may give.
    A key of `settings` or `sweeps` may begin with `2:` to be for the second panel alone.
    If only some sources can be read, the files are written, and an IncompleteError holds the `figures`.

    >>> white = np.ones((9, 16, 3))
    >>> [round(panel["mean_gain"]) for panel in measure(white, ["rgb", "rgbw"])["panels"]]
    [1, 2]
    """
    from panelsim.analysis.job import Job  # it would slow down `import panelsim`

    if size is not None:
        check_size(size := width_and_height(size), "size")
    if not isinstance(scroll, bool | np.bool_ | None):
        raise wrong_argument("scroll", "True, False or None", scroll)
    job = Job(
        sources=_sources(sources, bits),
        panels=[_panel(panel) for panel in _one_or_more(panels, "panels")],
        assignments=[f"{key}={_as_typed(value, key)}" for key, value in _items(settings, "settings")],
        sweeps=[_sweep(key, values) for key, values in _items(sweeps, "sweeps")],
        reference=None if reference is None else _panel(reference),
        size=size,
        fit=choice(fit, get_args(Fit), "fit"),
        frames=None if frames is None else whole(frames, "frames", 1, 10**9),
        speed=None if speed is None else number(speed, "speed"),
        velocity=None if velocity is None else number(velocity, "velocity"),
        scroll=None if scroll is None else bool(scroll),
        exposure=choice(exposure, get_args(Exposure), "exposure"),
        csv=_path(csv, "csv"),
        per_refresh=_path(per_refresh, "per_refresh"),
        html=_path(html, "html"),
        jobs=jobs,
        scheduler=None if scheduler is None else instance(scheduler, str, "scheduler", "an address"),
        cache=_path(cache, "cache"),
    )
    with job.run() as findings:
        return findings.to_dict()


def _one_or_more(given: Any, what: str) -> list[Any]:
    is_one = isinstance(given, str | Panel) or hasattr(given, "__array__") or not isinstance(given, Iterable)
    if not (items := [given] if is_one else several(given, what)):
        raise PanelsimError(f"{what} is empty; give at least one")
    return items


def _sources(given: object, bits: int | None) -> list[str | Source]:
    sources: list[str | Source] = []
    for place, source in enumerate(_one_or_more(given, "sources"), 1):
        if isinstance(source, str | os.PathLike):
            sources.append(file_name(source, "a source"))
        elif hasattr(source, "__array__"):
            sources.append(open_array(source, f"array {place}", bits))
        else:
            raise wrong_argument("a source", "a name, a path or a NumPy array", source)
    if bits is not None and all(isinstance(source, str) for source in sources):
        raise PanelsimError("bits is for arrays; give a file's depth in its name, as in 'a.npy:bits=10'")
    return sources


def _panel(given: object) -> str | Panel:
    if not isinstance(given, str | os.PathLike | Panel):
        raise wrong_argument("a panel", "a name, a path or a Panel", given)
    return given if isinstance(given, Panel) else file_name(given, "a panel")


def _path(given: Name | None, what: str) -> Path | None:
    return None if given is None else Path(file_name(given, what))


def _items(given: Mapping[str, Any] | None, what: str) -> list[tuple[str, Any]]:
    if not isinstance(given, Mapping | None):
        raise wrong_argument(what, "a dict by setting", given)
    return [
        (instance(key, str, "a setting's key", "a string"), value) for key, value in (given or {}).items()
    ]


def _sweep(key: str, values: Iterable[object]) -> str:
    if not (listed := several(values, f"the sweep of {key}")):
        raise PanelsimError(f"the sweep of {key} is empty; give at least one value")
    return f"{key}={','.join(_as_typed(value, key) for value in listed)}"


def _as_typed(value: object, key: str) -> str:
    """As on the command line, so that a swept panel gets the same name from both."""
    plain = _plain(value, key)
    is_bare = isinstance(plain, str) and plain and not set(plain) & set(" ,[]\"'#\n")
    return str(plain) if is_bare else toml_value(plain)


def _plain(value: Any, key: str) -> object:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item, key) for item in value]
    if isinstance(value, os.PathLike):
        return file_name(value, key)
    if not isinstance(value, str | int | float):
        raise wrong_argument(key, "a number, a string, a path or a list", value)
    return value
