"""Writing a file so that it either appears complete or leaves the earlier one untouched."""

import errno
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from itertools import count
from pathlib import Path

from panelsim.common.arguments import file_name, instance
from panelsim.errors import PanelsimError, log

_WAYS_OUT = {
    errno.ENOSPC: "free some space or choose another disk",
    errno.EFBIG: "choose another disk or write fewer frames",
    errno.ENOENT: "create its folder first",
    errno.ENAMETOOLONG: "choose a shorter name",
}


Placing = Callable[[Path | None], AbstractContextManager[None]]


class NotPlacedError(PanelsimError):
    """A finished file could not take the place of `path`, and has been kept under another name."""

    path: Path


@contextmanager
def atomic_path(path: str | Path) -> Iterator[Path]:
    """An empty file to write instead of `path`. It becomes `path` if the block ends without an exception.

    If it then cannot, it is kept, and the error says where.
    """
    with reporting_failure(path):
        target = real_target(path)
        temporary = create_beside(target)
        try:
            yield temporary
        except BaseException:
            temporary.unlink(missing_ok=True)
            raise
        _put_in_place(temporary, target, Path(path))


@contextmanager
def placing_together() -> Iterator[Placing]:
    """For the outputs of one run, so that one that cannot take its place does not cost the others.

    Write each inside `placing(path)`. Those that were kept under another name are reported at the end.
    """
    failures: list[str] = []

    @contextmanager
    def placing(path: Path | None) -> Iterator[None]:
        try:
            yield
        except NotPlacedError as error:
            if error.path != path:
                raise
            failures.append(str(error))

    try:
        yield placing
    except BaseException:
        for failure in failures:
            log.warning("%s", failure)
        raise
    if failures:
        raise PanelsimError("; ".join(failures))


def _put_in_place(finished: Path, target: Path, path: Path) -> None:
    caveat = ", but may not have reached the disk whole,"
    try:
        with finished.open("rb+") as file:
            os.fsync(file.fileno())  # or a power cut could leave the new name on unwritten data
        caveat = ""
        with suppress(OSError):  # there may be no earlier file, or no permissions on this disk
            shutil.copymode(target, finished)
        finished.replace(target)
    except OSError as error:
        if not finished.exists():
            raise
        failure = NotPlacedError(
            f"cannot put '{path}' in place: {error.strerror or error}; "
            f"the finished file is kept{caveat} as '{_keep(finished, target)}'"
        )
        failure.path = path
        raise failure from error
    except KeyboardInterrupt:
        if finished.exists():
            log.warning("the finished file is kept as '%s'", _keep(finished, target))
        raise


def _keep(finished: Path, target: Path) -> Path:
    """Gives it a visible name that no other file has. Failing that, it stays where it is."""
    stem = target.stem.lstrip(".")[:56]  # leaves room within 255 bytes in any script
    names = (target.with_name(f"{stem}.new{number or ''}{target.suffix}") for number in count())
    kept = next(name for name in names if not os.path.lexists(name))
    try:
        return finished.rename(kept)
    except OSError:
        return finished


def write_text(path: str | Path, text: str) -> None:
    """As UTF-8, with line ends as they are in `text`."""
    instance(text, str, "text", "a string")
    with atomic_path(path) as temporary:
        temporary.write_bytes(text.encode(errors="replace"))  # a quoted file name may not be valid Unicode


def real_target(path: str | Path) -> Path:
    """The file that writing to `path` replaces. Links are followed, so that they stay links."""
    target = Path(os.path.realpath(file_name(path)))
    if target.is_dir():
        raise PanelsimError(f"'{path}' is a folder; name a file to write")
    if Path(path).exists() and not target.is_file():
        raise PanelsimError(f"'{path}' is a device or a pipe; name a regular file to write")
    return target


def create_beside(target: Path) -> Path:
    """A new hidden file in the same folder, and so on the same disk, with the same extension."""
    temporary = target.with_name(f".{target.stem[:32]}.{os.urandom(4).hex()}.partial{target.suffix}")
    temporary.touch(exist_ok=False)
    return temporary


@contextmanager
def reporting_failure(path: str | Path) -> Iterator[None]:
    """Turns a failure of the file system into one line about `path`."""
    try:
        yield
    except OSError as error:
        way_out = _WAYS_OUT.get(error.errno or 0, "choose another place")
        raise PanelsimError(f"cannot write '{path}': {error.strerror or error}; {way_out}") from error
