"""What a survey knows so far, with the cache behind it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import astuple
from functools import cached_property
from typing import Any, NamedTuple

from panelsim.analysis.batch import ROWS
from panelsim.analysis.conditions import Playing
from panelsim.analysis.refresh_rows import RowStore
from panelsim.analysis.running.cache import Cache
from panelsim.analysis.running.digests import digest
from panelsim.analysis.running.maker import Maker, code_digest
from panelsim.analysis.running.packing import PackedPanel, PackedSource
from panelsim.analysis.running.runner import Runner
from panelsim.analysis.running.tasks import Outcome


class Slot(NamedTuple):
    """Panels and sources go by their places."""

    panel: int
    source: int | None  # None for the panel's own figures
    part: str


class Subjects(NamedTuple):
    panels: Sequence[PackedPanel]
    sources: Sequence[PackedSource]
    reference: PackedPanel | None  # if it is simulated
    playing: Playing


class Ledger:
    def __init__(
        self, subjects: Subjects, runner: Runner, cache: Cache | None, rows: RowStore | None
    ) -> None:
        self.makers: set[Maker] = set()  # of all that it holds
        self.panel_warnings: defaultdict[int, list[str]] = defaultdict(list)
        self.source_warnings: defaultdict[int, dict[str, None]] = defaultdict(dict)  # in order, each once
        self._subjects, self._runner, self._cache, self._rows = subjects, runner, cache, rows
        self._values: dict[Slot, Any] = {}

    def __getitem__(self, slot: Slot) -> Any:
        """For ROWS, their span in the store."""
        return self._values[slot]

    def has(self, slot: Slot) -> bool:
        """Fetches it from the cache if need be."""
        if slot not in self._values and self._cache:
            for maker in self._accepted_makers:
                if entry := self._cache.get(self._key(slot, maker)):
                    value, warnings = entry
                    with_paths = self._subjects.panels[slot.panel].with_paths
                    self._hold(slot, value, list(map(with_paths, warnings)), maker)
                    break
        return slot in self._values

    def enter(self, outcome: Outcome, source: int | None) -> None:
        for (panel, part), value in outcome.found.items():
            assert outcome.maker
            slot = Slot(panel, source, part)
            if self._cache:
                warnings = list(map(self._subjects.panels[panel].with_aliases, outcome.warnings))
                self._cache.put(self._key(slot, outcome.maker), (value, warnings))
            self._hold(slot, value, outcome.warnings, outcome.maker)

    def _hold(self, slot: Slot, value: Any, warnings: Sequence[str], maker: Maker) -> None:
        self._values[slot] = self._rows.put(value) if self._rows and slot.part == ROWS else value
        self.makers.add(maker)
        if slot.source is None:
            self.panel_warnings[slot.panel] += warnings
        else:
            self.source_warnings[slot.source] |= dict.fromkeys(warnings)

    def _key(self, slot: Slot, maker: Maker) -> str:
        panels, sources, _, _ = self._subjects
        shown = None if slot.source is None else (sources[slot.source].digest, self._common_digest)
        return digest(code_digest(), maker, panels[slot.panel].digest, shown, slot.part)

    @cached_property
    def _common_digest(self) -> str:
        _, _, reference, playing = self._subjects
        return digest(reference and reference.digest, astuple(playing))

    @cached_property
    def _accepted_makers(self) -> list[Maker]:
        """A cluster with no workers is taken for what it was last, so that none has to start."""
        assert self._cache
        makers, key = self._runner.makers(), digest("makers of", self._runner.name)
        if not self._runner.name:
            return makers
        remembered = self._cache.get(key) or []
        if makers and makers != remembered:
            self._cache.put(key, makers)
        return makers or remembered
