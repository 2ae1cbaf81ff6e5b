"""Add the presets that assets/self_test.npz lacks. A released preset keeps its results, so none is redone."""

import numpy as np

from panelsim import preset_names
from panelsim.analysis.self_test import STORED, run_preset

if __name__ == "__main__":
    stored = dict(np.load(STORED)) if STORED.exists() else {}
    for name in preset_names():
        if f"{name}/codes" not in stored:
            stored |= {f"{name}/{kind}": values for kind, values in run_preset(name).items()}
            print(f"Added {name}")
    np.savez_compressed(STORED, **stored)
