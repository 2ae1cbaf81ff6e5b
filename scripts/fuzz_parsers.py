"""Feed damaged files to every reader of tables and panel files. Any exception but PanelsimError is a fault.

    python scripts/fuzz_parsers.py -max_total_time=600

Each fault is printed once, and its input is kept in the working folder. The options are libFuzzer's.
"""

import logging
import os
import sys
import tempfile
import traceback
from pathlib import Path

import atheris
import openpyxl

with atheris.instrument_imports(include=["panelsim"]):
    from panelsim import PanelsimError, load_panel
    from panelsim.tables.overdrive import read_overdrive_table
    from panelsim.tables.response import read_response_table
    from panelsim.tables.spectra.formats import read_curves
    from panelsim.tables.spectra.named import read_filters, read_spectra
    from panelsim.tables.spread import read_spread

COLOURS = ("red", "green", "blue")
READERS = [
    lambda path: read_overdrive_table(path, 8),
    read_response_table,
    read_curves,
    read_spread,
    lambda path: read_spectra(path, (*COLOURS, "lamp")),
    lambda path: read_filters(path, COLOURS),
    load_panel,
]
BANDS = range(380, 781, 40)
SEEDS = [
    "from\\to,0,128,255\n0,0,170,255\n128,0,128,255\n255,0,90,255\n",
    ";;To\n;;0;128;255;Mean\nFrom;0;;4,5;6;5\n;128;3;;5;4\n;255;7;8;;7\n",
    "Starting RGB,End RGB,Response Time - RGB5,Overshoot\n0,128,4.5,0\n128,0,3.5,9\nAverage,64,4,4\n",
    "#define N 3\nint n[] = {0, 99, 255};\nu8 t[N][N] = {{0, 0xAA, 255u}, /**/ {0, 99, 255}, {0, 9, 255}};",
    "// previous nodes: 0 255\n// current nodes: 0 255\n@0 00 ff\n00 ff\n",
    "nm,red,green,blue\n" + "".join(f'{nm},"1,{nm}",0.5,{nm % 7}\n' for nm in BANDS),
    "pitches,luminance\n0,100\n0.5,62\n1,24\n2,5\n4,0.8\n",
    "Model\tMeter\n" + "".join(f"{nm}nm\t0.{nm}\n" for nm in BANDS),
    "".join(f"Spectral Data {nm}[nm],0.{nm}\n" for nm in BANDS),
    'CCSS\nSPECTRAL_BANDS "11"\nSPECTRAL_START_NM "380"\nSPECTRAL_END_NM "780"\nBEGIN_DATA_FORMAT\nSAMPLE_ID '
    + " ".join(f"SPEC_{nm}" for nm in BANDS)
    + "\nEND_DATA_FORMAT\nNUMBER_OF_SETS 1\nBEGIN_DATA\n1 0 1 2 3 4 5 4 3 2 1 0\nEND_DATA\n",
    '<?xml version="1.0"?><IESTM2714><SpectralDistribution>'
    + "".join(f'<SpectralData wavelength="{nm}">1</SpectralData>' for nm in BANDS)
    + "</SpectralDistribution></IESTM2714>",
    'format_version = 1\nbase = "rgbw"\nname = "表示"\n[panel]\nbits = 6\nwhite_ratio = [1, 1, 0.9]\n'
    '[overdrive]\ntable = ["auto", "a.csv", "auto"]\n',
]


def write_seeds(folder: Path) -> None:
    for index, seed in enumerate(SEEDS):
        (folder / str(index)).write_bytes(seed.encode("cp932"))
    book = openpyxl.Workbook()
    for line in SEEDS[0].splitlines():
        book.active.append(line.split(","))
    book.save(folder / "workbook")


class Fuzzer:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.runs = 0
        self.faults: set[tuple[str, int | None]] = set()

    def __call__(self, content: bytes) -> None:
        self.runs += 1
        self.path.write_bytes(content)
        os.utime(self.path, (self.runs, self.runs))  # the readers keep a result until the time changes
        for read in READERS:
            try:
                read(self.path)
            except PanelsimError:
                pass
            except Exception as error:
                self.report(error, content)

    def report(self, error: Exception, content: bytes) -> None:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        if (frame.filename, frame.lineno) not in self.faults:
            self.faults.add((frame.filename, frame.lineno))
            kept = Path(f"fault-{len(self.faults)}")
            kept.write_bytes(content)
            print(f"FAULT, kept as {kept}:", *traceback.format_exception(error), file=sys.stderr)


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        corpus = Path(scratch, "corpus")
        corpus.mkdir()
        write_seeds(corpus)
        atheris.Setup([*sys.argv, "-timeout=20", str(corpus)], Fuzzer(Path(scratch, "input.toml")))
        atheris.Fuzz()
