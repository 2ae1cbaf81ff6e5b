"""Writing a file so that it either appears complete or leaves the earlier one untouched."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from panelsim.common.arguments import file_name, instance
from panelsim.errors import PanelsimError

_WAYS_OUT = {
    errno.ENOSPC: "free some space or choose another disk",
    errno.EFBIG: "choose another disk or write fewer frames",
    errno.ENOENT: "create its folder first",
    errno.ENAMETOOLONG: "choose a shorter name",
}


@contextmanager
def atomic_path(path: str | Path) -> Iterator[Path]:
    """An empty file to write instead of `path`. It becomes `path` if the block ends without an exception."""
    with reporting_failure(path):
        target = real_target(path)
        temporary = create_beside(target)
        try:
            yield temporary
            with temporary.open("rb+") as file:
                os.fsync(file.fileno())  # or a power cut could leave the new name on unwritten data
            with suppress(OSError):  # there may be no earlier file, or no permissions on this disk
                shutil.copymode(target, temporary)
            temporary.replace(target)
        finally:
            temporary.unlink(missing_ok=True)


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
