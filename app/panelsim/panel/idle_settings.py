"""Warnings about what was given and can have no effect, each with the setting that would switch it on."""

from collections.abc import Iterable, Sequence

from panelsim.errors import log
from panelsim.panel.spectra import unused_curves
from panelsim.settings import SETTINGS, Panel, Setting
from panelsim.settings.declaration import ALWAYS
from panelsim.settings.loading import ASSIGNMENT

NumberedPanels = Sequence[tuple[int, Panel]]  # with the number that `N:KEY=VALUE` knows each by


def warn_of_idle_settings(panels: NumberedPanels, assignments: Iterable[str]) -> None:
    """`assignments` are those of --set and --sweep, which have been applied."""
    given = (parts for parts in map(ASSIGNMENT.fullmatch, assignments) if parts)
    for number, key in dict.fromkeys((parts[1] and int(parts[1]), parts[2].strip()) for parts in given):
        if setting := SETTINGS.get(key):
            _warn_if_idle(setting, [panel for own, panel in panels if number in (None, own)])
    _warn_of_unused_curves([panel for _, panel in panels])
    _warn_of_a_spare_table([panel for _, panel in panels])


def _warn_if_idle(setting: Setting, panels: list[Panel]) -> None:
    changed = [panel for panel in panels if setting.value(panel) != setting.default]
    about = setting.about
    switches = [about.when.switches(panel) for panel in panels]
    if not all(switches):  # the setting applies, but the values that it was given may not
        needs = (about.when & about.values_when.get(setting.value(panel), ALWAYS) for panel in changed)
        switches = [need.switches(panel) for need, panel in zip(needs, changed, strict=True)]
    if switches and all(switches):
        fewest = min(switches, key=len)
        _warn(setting.key, panels, " and ".join(fewest))


def _warn_of_unused_curves(panels: list[Panel]) -> None:
    """Not of a curve that some panel with the same file uses."""
    unused = [unused_curves(panel) for panel in panels]
    found = {
        (key, SETTINGS[key].value(panel), name): switch
        for panel, curves in zip(panels, unused, strict=True)
        for (key, name), switch in curves.items()
    }
    for (key, path, name), switch in found.items():
        readers = [place for place, panel in enumerate(panels) if SETTINGS[key].value(panel) == path]
        if all((key, name) in unused[place] for place in readers):
            _warn(f"the {name} curve of {key}", [panels[place] for place in readers], switch)


def _warn_of_a_spare_table(panels: list[Panel]) -> None:
    with_four = [panel for panel in panels if not panel.shares_one_table and len(panel.overdrive.table) == 4]
    if with_four and not any(panel.has_white for panel in with_four):
        _warn("the fourth table of overdrive.table", with_four, "panel.layout=rgbw-stripe")


def _warn(what: str, panels: list[Panel], switch: str) -> None:
    names = " or ".join(dict.fromkeys(panel.name for panel in panels))
    log.warning("%s has no effect on %s; %s would switch it on", what, names, switch)
