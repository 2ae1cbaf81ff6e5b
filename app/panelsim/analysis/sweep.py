"""The panels to measure: each one named, in every combination of the swept settings."""

import itertools
import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from panelsim.errors import PanelsimError
from panelsim.settings import SETTINGS, Panel, with_settings
from panelsim.settings.loading import ASSIGNMENT, CAPTIONS, parse_value
from panelsim.settings.naming import distinct_names
from panelsim.settings.parameters import (
    declared_parameters,
    is_parameter,
    parameters_for,
    refuse_unknown_parameters,
    with_parameters,
    without_parameters,
)

MAX_VARIANTS = 1000

# A comma that is inside a list or quotes belongs to its value.
_VALUE = re.compile(r"""(?:\[(?:[^\[\]]|\[[^\]]*\])*\]|"[^"]*"|'[^']*'|[^,])+""")


@dataclass(frozen=True, eq=False)
class Variant:
    panel: Panel
    number: int  # of the panel that it was made from, counting from 1
    swept: dict[str, str] = field(default_factory=dict)  # the values as they were typed
    suffix: str = ""  # tells its panel from another of the same name; begins with a space

    @property
    def name(self) -> str:
        values = (f"{key}={text}" for key, text in self.swept.items())
        return " ".join([self.panel.name, *values]) + self.suffix


@dataclass(frozen=True)
class Sweep:
    key: str
    values: tuple[str, ...]
    number: int | None  # of the one panel that it is for


def sweep_panels(panels: Sequence[Panel], texts: Sequence[str] = ()) -> list[Variant]:
    """For each `KEY=A,B,C`, or `N:KEY=A,B,C` for the Nth panel alone. The last sweep changes fastest."""
    sweeps = [_parse(text, len(panels)) for text in texts]
    chosen = [_values_by_key(sweeps, number) for number in range(1, len(panels) + 1)]
    count = sum(math.prod(map(len, values.values())) for values in chosen)
    if count > MAX_VARIANTS:
        raise PanelsimError(
            f"that makes {count} combinations; sweep fewer values, for at most {MAX_VARIANTS}"
        )

    for_all = [sweep.key for sweep in sweeps if sweep.number is None and is_parameter(sweep.key)]
    variants = [
        _variant(panel, number, dict(zip(values, combination, strict=True)), for_all)
        for number, (panel, values) in enumerate(zip(panels, chosen, strict=True), 1)
        for combination in itertools.product(*values.values())
    ]
    refuse_unknown_parameters(for_all, [variant.panel for variant in variants])
    # A panel is measured once for all the values of a parameter that it does not have.
    distinct = {(variant.number, *variant.swept.items()): variant for variant in variants}
    return _told_apart(list(distinct.values()), panels)


def swept_keys(variants: Sequence[Variant]) -> list[str]:
    return list(dict.fromkeys(key for variant in variants for key in variant.swept))


def _told_apart(variants: Sequence[Variant], panels: Sequence[Panel]) -> list[Variant]:
    """Where the swept values leave two names alike, those panels are named by what else differs."""
    counts = Counter(variant.name for variant in variants)
    alike = [variant for variant in variants if counts[variant.name] > 1]
    names = distinct_names([_with_defaults(panel, swept_keys(alike)) for panel in panels])
    suffixes = {each.number: names[each.number - 1].removeprefix(each.panel.name) for each in alike}
    return [replace(variant, suffix=suffixes.get(variant.number, "")) for variant in variants]


def _with_defaults(panel: Panel, keys: Sequence[str]) -> Panel:
    panel = with_settings(panel, {key: SETTINGS[key].default for key in keys if not is_parameter(key)})
    declared = declared_parameters(panel)
    return with_parameters(panel, {key: declared[key].default for key in keys if key in declared})


def _parse(text: str, panel_count: int) -> Sweep:
    parts = ASSIGNMENT.fullmatch(text)
    typed = map(str.strip, _VALUE.findall(parts[3])) if parts else ()
    values = tuple(dict.fromkeys(filter(None, typed)))
    if not parts or not values:
        raise PanelsimError(f"--sweep cannot be {text!r}; write it like gain.clip_budget=0.1%,1%,5%")
    number, key = int(parts[1]) if parts[1] else None, parts[2].strip()
    if number is not None and not 1 <= number <= panel_count:
        raise PanelsimError(f"--sweep {text!r} is for panel {number}, but the panels are 1 to {panel_count}")
    if key in CAPTIONS:
        raise PanelsimError(f"{key} is not a setting, so it cannot be swept; use --set")
    return Sweep(key, values, number)


def _values_by_key(sweeps: Sequence[Sweep], number: int) -> dict[str, tuple[str, ...]]:
    values: dict[str, tuple[str, ...]] = {}
    for sweep in sweeps:
        if sweep.number in (None, number):
            if sweep.key in values:
                raise PanelsimError(f"{sweep.key} is swept twice; give all its values in one --sweep")
            values[sweep.key] = sweep.values
    return values


def _variant(panel: Panel, number: int, swept: dict[str, str], optional: Sequence[str]) -> Variant:
    values = {key: parse_value(key, text) for key, text in swept.items()}
    panel = with_settings(panel, without_parameters(values))
    parameters = parameters_for(panel, values, optional)
    in_use = {key: text for key, text in swept.items() if key in parameters or not is_parameter(key)}
    return Variant(with_parameters(panel, parameters), number, in_use)
