"""A folder of finished results."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from panelsim.analysis.running.digests import bytes_digest
from panelsim.analysis.running.encoding import decode, encode
from panelsim.errors import PanelsimError, log
from panelsim.output.atomic import create_beside


class Cache:
    """A file for each key, with a digest of key and content in its first line. Runs may share the folder."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._has_warned = folder, False
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except (OSError, ValueError) as error:
            cause = (
                "it is a file" if isinstance(error, FileExistsError) else getattr(error, "strerror", error)
            )
            raise PanelsimError(f"cannot keep a cache in '{folder}': {cause}; name another folder") from None

    def get(self, key: str) -> Any:
        """None if it is missing or damaged."""
        with suppress(OSError, ValueError):
            seal, _, content = self._path(key).read_bytes().partition(b"\n")
            if seal == _seal(key, content):
                return decode(content)
        return None

    def put(self, key: str, value: object) -> None:
        """A full disk costs the entry, and not the run."""
        content = encode(value)
        try:
            _write(self._path(key), _seal(key, content) + b"\n" + content)
        except OSError as error:
            if not self._has_warned:
                log.warning("cannot add to the cache '%s': %s", self._folder, error.strerror or error)
            self._has_warned = True

    def _path(self, key: str) -> Path:
        return self._folder / key[:2] / key[2:]


def _seal(key: str, content: bytes) -> bytes:
    return bytes_digest(key.encode() + content).encode()


def _write(path: Path, content: bytes) -> None:
    """Unlike an output it does not wait for the disk: the seal shows what a power cut has torn."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = create_beside(path)
    try:
        temporary.write_bytes(content)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
