"""The words that go with a panel's picture."""

from panelsim.observer.view import GAMUT_LEGEND, LEGENDS, View
from panelsim.pipeline.pipeline import Pipeline
from panelsim.settings import Panel
from panelsim.stages.control import Control


def caption(pipeline: Pipeline, control: Control, view: View) -> tuple[str, str]:
    """A title, and a line of figures."""
    panel = pipeline.panel
    notes = [LEGENDS.get(view.mode, "")]
    if view.mode == "subframes":
        notes = [subframe_caption(panel, control, view)]
    elif view.mode == "pursuit":
        notes = [f"{view.velocity:g} px per refresh"]
    if view.mark_gamut:
        notes.append(GAMUT_LEGEND)
    peak_nits = min(pipeline.white_nits(control.level), pipeline.full_scale_nits)
    return panel.name, "   ".join(
        [f"gain {control.gain:.2f}", f"peak {peak_nits:.0f} nits", *filter(None, notes)]
    )


def subframe_caption(panel: Panel, control: Control, view: View) -> str:
    subframe = view.subframe % panel.subframes
    return f"{panel.subframe_names[subframe]} at {control.dimming[subframe]:.0%}"
