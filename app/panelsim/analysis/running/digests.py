"""Telling things by their content."""

import hashlib
import json
import os
from pathlib import Path

_remembered: dict[Path, tuple[tuple[int, ...], str]] = {}  # with the file's status at the time


def digest(*values: object) -> str:
    """Of what JSON can hold."""
    return bytes_digest(json.dumps(values).encode())


def bytes_digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_digest(path: Path) -> str | None:
    """None for what is not a file that can be read."""
    if not (status := _status(path)):
        return None
    try:
        with path.open("rb") as file:
            found = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
    _remembered[path] = status, found
    return found


def has_digest(path: Path, expected: str | None) -> bool:
    """A file that had it before, and has not been touched since, is not read again."""
    return _remembered.get(path) == (_status(path), expected) or file_digest(path) == expected


def _status(path: Path) -> tuple[int, ...]:
    if not os.path.isfile(path):  # noqa: PTH113 - Path raises on unusable names
        return ()
    status = path.stat()
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
