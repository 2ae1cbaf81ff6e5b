"""Names that tell panels apart."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

from panelsim.settings.catalog import SETTINGS, Setting
from panelsim.settings.parameters import declared_parameters
from panelsim.settings.saving import toml_value
from panelsim.settings.schema import Panel

MOST_SETTINGS = 2  # in one name
LONGEST_VALUE = 24  # letters


def distinct_names(panels: Sequence[Panel]) -> list[str]:
    """Panels of one name also get the settings in which they differ, or else their place in the list.

    >>> from panelsim.settings import load_panels
    >>> distinct_names(load_panels(["rgb", "rgbw", "rgbw"], ["2:panel.bits=8", "3:panel.bits=6"]))
    ['rgb', 'rgbw panel.bits=8', 'rgbw panel.bits=6']
    """
    names = [panel.name for panel in panels]
    for name in set(names):
        places = [place for place, panel in enumerate(panels) if panel.name == name]
        for place, words in zip(places, _differences([panels[place] for place in places]), strict=True):
            names[place] = " ".join([name, *words])
    return numbered(names, range(1, len(names) + 1))


def numbered(names: Sequence[str], numbers: Sequence[int]) -> list[str]:
    """Each name that is there more than once, followed by its number."""
    counts = Counter(names)
    pairs = zip(names, numbers, strict=True)
    return [f"{name} #{number}" if counts[name] > 1 else name for name, number in pairs]


def _differences(panels: Sequence[Panel]) -> list[list[str]]:
    """For each panel, `KEY=VALUE` of the settings that best tell these apart, and how many more differ."""
    shared = [
        key for key in declared_parameters(panels[0]) if all(key in declared_parameters(p) for p in panels)
    ]
    settings = [SETTINGS[key] for key in (*SETTINGS, *shared)]
    differing = [each for each in settings if len({each.value(panel) for panel in panels}) > 1]
    differing.sort(key=lambda setting: not any(map(setting.applies, panels)))  # idle ones last
    unused = [_assignments(setting, panels) for setting in differing]
    chosen: list[list[str]] = []
    while unused and len(chosen) < MOST_SETTINGS:
        chosen.append(max(unused, key=lambda column: len(set(zip(*chosen, column, strict=True)))))
        unused.remove(chosen[-1])
    more = [f"(+{len(unused)})"] if unused else []
    return [[*(column[place] for column in chosen), *more] for place in range(len(panels))]


def _assignments(setting: Setting, panels: Sequence[Panel]) -> list[str]:
    """Of a path, only as much of its end as tells it from the others."""
    values = [setting.value(panel) for panel in panels]
    for path_parts in (1, 2, 3) if setting.about.names_files else (0,):
        texts = [_text(value, path_parts) for value in values]
        if len(set(texts)) == len(set(values)):
            break
    return [f"{setting.key}={_shortened(text)}" for text in texts]


def _text(value: object, path_parts: int) -> str:
    """Much as it is typed after --set. With `path_parts` 0, text is no path."""
    if isinstance(value, tuple):
        return f"[{','.join(_text(item, path_parts) for item in value)}]"
    if isinstance(value, str) and value:
        return PurePath(*PurePath(value).parts[-path_parts:]).as_posix() if path_parts else value
    return toml_value(value).removesuffix(".0")


def _shortened(text: str) -> str:
    kept = (LONGEST_VALUE - 2) // 2
    return text if len(text) <= LONGEST_VALUE else f"{text[:kept]}..{text[-kept:]}"
