"""What a survey finds."""

from dataclasses import dataclass, field
from statistics import fmean

from panelsim.analysis.datasheet import Datasheet
from panelsim.analysis.snapshot import Snapshot
from panelsim.analysis.sweep import Variant
from panelsim.analysis.timeline import Timeline
from panelsim.source import Size


@dataclass(frozen=True, eq=False)
class Run:
    """One panel on one source."""

    source: str
    size: Size
    refreshes: int  # that were measured
    figures: dict[str, float]
    snapshot: Snapshot | None = None  # these two only if it is illustrated
    timeline: Timeline | None = None


@dataclass(frozen=True, eq=False)
class Result:
    """One panel on every source."""

    variant: Variant
    datasheet: Datasheet
    runs: list[Run] = field(default_factory=list)

    @property
    def figures(self) -> dict[str, float]:
        """The panel's own, and the mean of each of the others over the sources."""
        means = {key: fmean(run.figures[key] for run in self.runs) for key in self.runs[0].figures}
        return means | self.datasheet.figures
