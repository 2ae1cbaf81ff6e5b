"""The panels being compared: each one's design, kept in step with its simulator and its file."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from panelsim.errors import PanelsimError
from panelsim.simulator import Simulator
from panelsim.window.editing.edited_panel import Design, FileWatch
from panelsim.window.playing.player import Player
from panelsim.window.view_options import MAX_PANELS


class Lineup:
    """A change that raises has changed nothing. `on_change` is called after one that has not."""

    def __init__(self, designs: Sequence[Design], player: Player, on_change: Callable[[], None]) -> None:
        self.designs, self.player = list(designs), player
        self.selected = len(designs) - 1  # the panel that the controls, the plots and A/B show
        self._file_errors: dict[Path, str] = {}  # until the file is put right
        self._on_change = on_change
        self._watch = FileWatch()
        self.changed_files()
        for simulator in self._simulators:
            _compile_ahead(simulator)

    @property
    def design(self) -> Design:
        return self.designs[self.selected]

    @property
    def simulator(self) -> Simulator:
        return self._simulators[self.selected]

    def file_error(self, design: Design) -> str | None:
        """What is wrong with the design's file as it is on disk now."""
        return self._file_errors.get(design.file) if design.file else None

    def select(self, number: int) -> None:
        self.selected = number % len(self.designs)

    def edit(self, values: Mapping[str, object]) -> None:
        self._put(self.selected, self.design.edited(values))

    def load(self, origin: str) -> None:
        """Put a preset or a file in the selected panel's place."""
        self._put(self.selected, Design.load(origin))
        self._agree_with(Path(origin))

    def save(self, path: Path) -> None:
        self._put(self.selected, self.design.saved(path))
        self._agree_with(path)

    def add(self) -> None:
        """A copy of the selected panel, to change and compare with it."""
        if len(self.designs) < MAX_PANELS:
            comparison = self.player.comparison
            self._simulators.append(Simulator(self.design.panel, comparison.size, gpu=comparison.gpu))
            self.designs.append(self.design)
            self.selected = len(self.designs) - 1
            self.player.show_again()

    def remove(self) -> None:
        if len(self.designs) > 1:
            self._simulators.pop(self.selected).close()
            del self.designs[self.selected]
            self.selected = min(self.selected, len(self.designs) - 1)
            self.player.show_again()

    def changed_files(self) -> list[Path]:
        return self._watch.changed([file for design in self.designs if (file := design.file)])

    def reload(self, file: Path) -> None:
        try:
            for number, design in enumerate(self.designs):
                if design.file == file:
                    self._put(number, design.reloaded())
        except PanelsimError as error:
            self._file_errors[file] = str(error)
            raise
        self._file_errors.pop(file, None)

    @property
    def _simulators(self) -> list[Simulator]:
        return self.player.comparison.simulators

    def _put(self, number: int, design: Design) -> None:
        simulator = self._simulators[number]
        stages = simulator.pipeline.defines
        simulator.pipeline.configure(design.panel)
        if simulator.pipeline.defines != stages:
            _compile_ahead(simulator)
        self.designs[number] = design
        self._on_change()

    def _agree_with(self, file: Path) -> None:
        self._file_errors.pop(file, None)
        self._watch.note(file)


def _compile_ahead(simulator: Simulator) -> None:
    """Refreshes that pass unseen have a pass of their own. A slider must not be the first to need it."""
    if simulator.panel.has_memory:
        simulator.pipeline.draw_and_carry("carry.frag", [])
