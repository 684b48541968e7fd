"""Turn the deep-beam tests compiled by Megahed (2024) into a model-error study.

    python docs/validation/deep_beam_table.py deep_beam_tests.csv FOLDER
    calibrate run FOLDER/study.toml --out FOLDER/results

The compilation lacks the loading, the nodal zones and the span. strut-and-tie.md states what is assumed.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from codes.aci import aci318
from codes.aci.aci318 import LEAST_ANGLE
from codes.aci.aci440 import cracked_depth_ratio
from codes.mechanics.stress_block import bend

STUDY = """\
format = 1
title = "Model error of the ACI 318-05 strut-and-tie model of a deep beam"
analysis = "model-error"

[member]
type = "strut-and-tie"
code = "ACI 318-05"
layout = "deep-beam"

[space]
table = "tests.csv"
"""


def convert(tests: pd.DataFrame, loads: int = 2, top: str = "block") -> pd.DataFrame:
    """One row a specimen, in the member's own parameters."""
    t = tests[~tests["flag"].fillna("").str.contains("repeat")]
    As, Es = t.rho * t.b * t.d, aci318.ACI318_19.steel_modulus
    if top == "block":  # the stress block at the flexural strength
        depth = aci318.beta_1(t.fc) * bend(aci318.stress_block(t.fc), t.b, t.d, As, t.fy, Es).x
    else:  # the compression zone of the cracked elastic section
        depth = t.d * cracked_depth_ratio(t.rho * Es / (4700 * np.sqrt(t.fc)))
    slope = np.arctan2(t.d - depth / 2, t.a if loads == 2 else t.a - t.w_top / 4)
    loading = (
        {"span": 2 * (t.a + t.w_top + t.w_bottom), "shear_span": t.a} if loads == 2 else {"span": 2 * t.a}
    )
    columns = {
        "name": t.source_id.astype(str) + " " + t.specimen.astype(str),
        **loading,
        "h": t.h,
        "b": t.b,
        "As": As,
        "load_plate": t.w_top,
        "support_plate": t.w_bottom,
        "tie_height": 2 * (t.h - t.d),
        "top_depth": depth,
        "web_steel": t.rho_v * np.cos(slope) + t.rho_h * np.sin(slope) >= 0.003,  # ACI 318-05, A.3.3.1
        "fck": t.fc,
        "fyk": t.fy,
        "measured": 2 * t.V,
        "# flag": t["flag"].fillna("none"),
        "# diagonal": np.where(np.degrees(slope) >= LEAST_ANGLE, "25° or steeper", "under 25°"),
    }
    return pd.DataFrame(columns)


def write(source: Path, folder: Path, loads: int = 2, top: str = "block") -> Path:
    """Write tests.csv and the study that reads it."""
    folder.mkdir(parents=True, exist_ok=True)
    convert(pd.read_csv(source), loads, top).to_csv(folder / "tests.csv", index=False)
    (folder / "study.toml").write_text(STUDY, encoding="utf-8")
    return folder / "study.toml"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Turn deep_beam_tests.csv into a model-error study.")
    parser.add_argument("source", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--loads", type=int, choices=(1, 2), default=2, help="loads on each beam")
    parser.add_argument("--top", choices=("block", "elastic"), default="block", help="depth of the top strut")
    print(write(**vars(parser.parse_args())))
