"""Opening a source in the background, since a camera can take seconds to answer."""

from concurrent.futures import Future
from threading import Thread

from panelsim.source import Size, Source, open_source


class Opener:
    def __init__(self, spec: str, size: Size | None) -> None:
        self.spec = spec
        self._source: Future[Source] = Future()
        # Not an executor's thread, which the program would wait for when it ends.
        Thread(target=self._open, args=(size,), name="panelsim-open", daemon=True).start()

    @property
    def is_done(self) -> bool:
        return self._source.done()

    def source(self) -> Source:
        """Raises what opening it raised."""
        return self._source.result()

    def abandon(self) -> None:
        self._source.add_done_callback(lambda done: None if done.exception() else done.result().close())

    def _open(self, size: Size | None) -> None:
        try:
            self._source.set_result(open_source(self.spec, size))
        except Exception as error:
            self._source.set_exception(error)
