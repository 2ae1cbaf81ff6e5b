"""Running the test bench of a folder of golden vectors."""

import shutil
import subprocess

from required import require


def simulate(folder, *arguments):
    require(shutil.which("iverilog"), "iverilog")
    subprocess.run(["iverilog", "-o", "bench.vvp", "bench.v", *arguments], cwd=folder, check=True)
    return subprocess.run(["vvp", "bench.vvp"], cwd=folder, capture_output=True, text=True, timeout=120)
