"""An overdrive table as text for a spreadsheet, a driver or a test bench. Each reads back as it was."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Literal

from panelsim.tables.memory_file import MEMORY_SUFFIXES
from panelsim.tables.overdrive import Codes, OverdriveTable

Format = Literal["csv", "c", "readmemh"]

_C_SUFFIXES = (".h", ".c", ".hpp", ".cpp", ".inc")


def as_csv(table: OverdriveTable, _name: str = "") -> str:
    rows = [["previous\\current", *table.current_nodes]]
    rows += [[node, *row] for node, row in zip(table.previous_nodes, table.entries, strict=True)]
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def as_c_array(table: OverdriveTable, name: str) -> str:
    name, (height, width) = identifier(name), table.entries.shape
    declare = f"static const uint{8 if _word_bits(table) <= 8 else 16}_t {name}"
    digits = len(str(table.entries.max()))

    def braces(codes: Codes) -> str:
        return "{" + ", ".join(f"{code:{digits}}" for code in codes) + "}"

    return (
        "/* Rows are the previous code, and columns the current one. */\n"
        "#include <stdint.h>\n\n"
        f"{declare}_previous_nodes[{height}] = {braces(table.previous_nodes)};\n"
        f"{declare}_current_nodes[{width}] = {braces(table.current_nodes)};\n"
        f"{declare}[{height}][{width}] = {{\n"
        + "".join(f"    {braces(row)},\n" for row in table.entries)
        + "};\n"
    )


def as_readmemh(table: OverdriveTable, name: str) -> str:
    bits, width = _word_bits(table), len(table.current_nodes)
    lines = [
        f"// For $readmemh into reg [{bits - 1}:0] {identifier(name)} [0:{table.entries.size - 1}]",
        f"// address = {width} * index of the previous node + index of the current node",
        f"// previous nodes: {' '.join(map(str, table.previous_nodes))}",
        f"// current nodes: {' '.join(map(str, table.current_nodes))}",
        *(" ".join(f"{code:0{(bits + 3) // 4}x}" for code in row) for row in table.entries),
    ]
    return "\n".join(lines) + "\n"


WRITERS: dict[Format, Callable[[OverdriveTable, str], str]] = {
    "csv": as_csv,
    "c": as_c_array,
    "readmemh": as_readmemh,
}


def format_of(path: Path) -> Format:
    suffix = path.suffix.lower()
    return "c" if suffix in _C_SUFFIXES else "readmemh" if suffix in MEMORY_SUFFIXES else "csv"


def identifier(name: str) -> str:
    """A name that C and Verilog accept.

    >>> identifier("120 Hz-od")
    'table_120_Hz_od'
    """
    name = re.sub(r"\W+", "_", name, flags=re.ASCII).strip("_")
    return name if name[:1].isalpha() else f"table_{name}"


def _word_bits(table: OverdriveTable) -> int:
    """The panel's bits, or one more if an entry gives full scale as 2^bits."""
    return int(max(table.entries.max(), table.current_nodes[-1])).bit_length()
