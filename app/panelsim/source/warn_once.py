"""Warnings about a source, each given once however many frames or loops it applies to."""

from panelsim.errors import log


class WarnOnce:
    def __init__(self, name: str) -> None:
        self._name = name
        self._given: set[str] = set()

    def __call__(self, predicate: str) -> None:
        """Warn with a sentence whose subject is the source, such as "is truncated"."""
        if predicate not in self._given:
            self._given.add(predicate)
            log.warning(f"'{self._name}' {predicate}")
