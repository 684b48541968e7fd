"""The model errors of rc-shear, from the tests compiled by Sarkhosh (2014) and by Liang et al.

    python docs/validation/rc_shear_tables.py rc_shear_tests.csv frp_shear_tests.csv [--figure FILE]

It prints the tables of rc-shear.md, which says why some programmes with FRP bars are left out.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from members import RcShear

STEEL_CODES = ("NBR 6118:2023", "ACI 318-19", "EN 1992-1-1:2004", "EN 1992-1-1:2023")
FRP_CODE = "ACI 440.1R-15"
LEFT_OUT = (
    "Massam 2001", "Matta et al. 2008", "Matta et al. 2013", "Razaqpur et al. 2011",
    "Tottori and Wakui 1993", "李树旺 2014", "彭长岭 2019",
)  # fmt: skip
DEPTHS = (0, 150, 250, 350, 500, 800, 1200)


def ratios(source: Path, codes: tuple[str, ...]) -> pd.DataFrame:
    """The tests, with the measured shear over that of the reality model and of each code."""
    tests = pd.read_csv(source)
    rows = tests.filter(RcShear.parameters({})).to_dict("records")
    for code in codes:
        specimens = [RcShear.specimen(row | {"code": code}) for row in rows]
        tests[code] = tests.measured / [each.predict() for each in specimens]
    tests["reality"] = tests.measured / [each.respond(each.nominal())["resistance"] for each in specimens]
    return tests


def kept(frp: pd.DataFrame) -> pd.DataFrame:
    return frp[~frp.reference.isin(LEFT_OUT)]


def by_depth(tests: pd.DataFrame, models: tuple[str, ...]) -> pd.DataFrame:
    """The mean and CoV of each ratio in each range of d, and over all."""
    sets = {str(depths): each for depths, each in tests.groupby(pd.cut(tests.d, DEPTHS), observed=True)}
    rows = {
        name: {"tests": len(each)} | {model: _moments(each[model]) for model in ("reality", *models)}
        for name, each in (sets | {"all": tests}).items()
    }
    return pd.DataFrame(rows).T


def _moments(ratio: pd.Series) -> str:
    return f"{ratio.mean():.2f}, {ratio.std() / ratio.mean():.2f}"


def draw(steel: pd.DataFrame, frp: pd.DataFrame, path: Path) -> None:
    """Only the means and deviations of each range are drawn: the compilations are not ours to publish."""
    figure = Figure(figsize=(7, 2.6), layout="constrained")
    panels = {"Steel bars": (steel, STEEL_CODES), "FRP bars": (frp, (FRP_CODE,))}
    for axes, (title, (tests, codes)) in zip(figure.subplots(1, 2), panels.items(), strict=True):
        ranges = tests.groupby(pd.cut(tests.d, DEPTHS), observed=True)
        d, mean, std = ranges.d.mean(), ranges.reality.mean(), ranges.reality.std()
        axes.axhline(1, color="0.8", linewidth=0.8)
        axes.errorbar(d, mean, np.asarray(std), color="black", marker="o", capsize=3, label="Reality ± 1 σ")
        for code in codes:
            axes.plot(d, ranges[code].mean(), marker=".", linewidth=1, label=code)
        axes.set(title=title, xlabel="d, mm", ylabel="Measured / predicted", ylim=(0.5, 2.5))
        axes.legend(fontsize=7, frameon=False, ncols=2, loc="upper center")
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Print the model errors of rc-shear against depth.")
    parser.add_argument("steel", type=Path)
    parser.add_argument("frp", type=Path)
    parser.add_argument("--figure", type=Path)
    given = parser.parse_args()
    steel, frp = ratios(given.steel, STEEL_CODES), ratios(given.frp, (FRP_CODE,))
    programmes = frp[frp.reference.isin(LEFT_OUT)].groupby("reference").reality.agg(["size", "mean"])
    for table in (by_depth(steel, STEEL_CODES), by_depth(kept(frp), (FRP_CODE,)), programmes.round(2)):
        print(table.to_string(), end="\n\n")
    print(f"With every FRP programme: {_moments(frp.reality)}")
    if given.figure:
        draw(steel, kept(frp), given.figure)
