"""Text files as editors and spreadsheets save them."""

import codecs
import locale
import re
import stat
import sys
from pathlib import Path

from panelsim.errors import PanelsimError, log

MAX_TEXT_BYTES = 32 * 2**20  # a full 10-bit overdrive table in UTF-16 takes 10 MiB

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    """The whole of a table or a panel file."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise PanelsimError(f"{path} is not a file")
        if status.st_size > MAX_TEXT_BYTES:
            raise PanelsimError(
                f"{path} is larger than the {MAX_TEXT_BYTES >> 20} MiB limit for tables and panel files"
            )
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise PanelsimError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from None


def read_text(path: Path, words_matter: bool = False) -> str:
    """The file's text with plain newlines and spaces. If words matter, a guessed encoding is reported."""
    data = read_bytes(path)
    try:
        text = _decode(data)
    except UnicodeDecodeError:
        code_page = locale.getencoding() if sys.platform == "win32" else "cp1252"
        text = data.decode(code_page, errors="replace")
        if words_matter and "\0" not in text:
            log.warning("%s is not UTF-8, so it was read as %s; save it as UTF-8", path, code_page)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text or data.startswith(b"PK\x03\x04"):
        raise PanelsimError(f"{path} is not a text file; save a spreadsheet as CSV first")
    return re.sub(r"\r+\n?", "\n", text).replace("\xa0", " ")


def _decode(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    if b"\0" in data[:2]:  # UTF-16 with no mark: an ASCII character has one zero byte
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace")
    return data.decode("utf-8")
