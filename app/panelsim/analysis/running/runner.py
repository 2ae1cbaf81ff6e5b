"""Where tasks are performed."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence

from panelsim.analysis.conditions import Progress
from panelsim.analysis.running.maker import Maker, this_maker
from panelsim.analysis.running.packing import UnseenError
from panelsim.analysis.running.tasks import Outcome, PanelTask, Task, perform
from panelsim.errors import PanelsimError


class Runner(ABC):
    name = ""  # of a cluster, whose workers may all be gone when its results are wanted again

    def check(self) -> None:  # noqa: B027
        """Refuse what cannot work, before the sources are read."""

    @abstractmethod
    def makers(self) -> list[Maker]:
        """Those whose results are as good as its own. No worker is started for this."""

    @abstractmethod
    def panels_per_task(self, runs: int) -> int:
        """For this many pairs of a panel and a source in all."""

    @abstractmethod
    def run(self, tasks: Sequence[Task], progress: Progress) -> Iterator[tuple[Task, Outcome]]:
        """The outcomes as they come, in any order."""

    def close(self) -> None:  # noqa: B027
        """End what was started."""


class ThisProcess(Runner):
    def makers(self) -> list[Maker]:
        return [this_maker()]

    def panels_per_task(self, runs: int) -> int:
        return runs  # a source is opened once, and its batches still come one by one

    def run(self, tasks: Sequence[Task], progress: Progress) -> Iterator[tuple[Task, Outcome]]:
        # A source has a bar of its own.
        for task in progress(tasks, len(tasks), "panels") if isinstance(tasks[0], PanelTask) else tasks:
            try:
                for outcome in perform(task, progress):
                    yield task, outcome
            except UnseenError as name:
                raise PanelsimError(f"'{name}' has changed since the run began; run it again") from None
