"""Natural fires: the conduction beside scikit-fem, and `auto` beside a direct solution for each sample.

    python -m tests.benchmarks.fire

Times are CPU seconds. Those of a command include its start and its audit.
"""

import time

import numpy as np
from rich.console import Console
from rich.table import Table
from scipy.special import ndtri
from scipy.stats import qmc

from members import RcFireBeam
from members.fire.conduction import conduct
from members.fire.fields import Concrete
from tests.benchmarks.run import command
from tests.fire_judges import by_finite_elements, solved_directly

ROOM = {"fire": "parametric", "opening_factor": 0.04, "floor_ratio": 0.3, "wall_inertia": 1160}
BEAM = ROOM | {
    "code": "NBR 15200:2012", "span": 5000, "b": 200, "h": 400, "cover": 35, "layers": [2], "bar": 16,
    "fck": 30, "dead": 8.5, "live": 4, "occupancy": "dwelling",
}  # fmt: skip
COLUMN = ROOM | {
    "code": "EN 1993-1-2:2005", "section": "CS 350x175", "length": 3000, "fy": 250, "dead": 1500,
    "live": 2000, "occupancy": "office", "protection_thickness": 12, "protection_conductivity": 0.12,
    "protection_density": 300, "protection_specific_heat": 1200,
}  # fmt: skip
DIRECT_SAMPLES = 8192


def commands():
    beam = {"format": 1, "member": {"type": "rc-fire-beam"} | BEAM}
    studies = {
        "One protected column": {"format": 1, "member": {"type": "steel-column"} | COLUMN},
        "One beam": beam,
        "Ten covers of it": beam | {"space": {"cover": list(range(22, 51, 3))}},
        "One beam, with severity random too": beam | {"variables": {"severity": {"cov": 0.1}}},
    }
    table = Table("auto", "Time, s", "Peak memory, MB", "β")
    for title, tables in studies.items():
        run = command(tables)
        betas = ", ".join(f"{case['beta']:.3f}" for case in run.results["cases"][:3])
        table.add_row(title, f"{run.seconds:.1f}", f"{run.megabytes:.0f}", betas)
    return table


def direct():
    beam = RcFireBeam(**BEAM)
    joint = beam.joint()
    lots = np.split(ndtri(qmc.Sobol(joint.dimension, seed=0).random(DIRECT_SAMPLES)).T, 128, axis=1)
    table = Table(f"The beam, on {DIRECT_SAMPLES:,} Sobol' points", "Time, s", "β")

    def simulate(title):
        start = time.process_time()
        g = np.concatenate([beam.limit_states(joint.physical(u))["bending"] for u in lots])
        table.add_row(title, f"{time.process_time() - start:.1f}", f"{-ndtri(np.mean(g <= 0)):.3f}")

    simulate("Interpolated")
    with solved_directly():
        simulate("Each solved directly")
    return table


def solvers():
    beam, concrete = RcFireBeam(**BEAM), Concrete(200, 400, 1.5, 2300, "lower", 3)
    fire, material, (x, y) = (
        beam.exposure.curve(beam.in_fire.fire.design_values),
        concrete.material(),
        concrete.grid(),
    )
    shares = np.linspace(0, 1, 61) ** 2
    minutes = np.append(shares * fire.peak_time, fire.peak_time + shares[1:] * (fire.cooling_time + 120))
    table = Table(f"{x.size * y.size} nodes, {minutes.size - 1} steps", "A fire, ms", "Corner bar, °C")

    def ours(fires):
        many = np.tile(minutes[:, None], fires)
        return conduct(material, x, y, many, fire(many), fire.convection)[0]

    def library(_):
        return by_finite_elements(material, x, y, minutes, fire(minutes), fire.convection)

    ours(1)  # builds the material's tables
    for title, solver, fires in (
        ("scikit-fem", library, 1),
        ("Ours", ours, 1),
        ("Ours, 32 at once", ours, 32),
    ):
        start = time.process_time()
        T = [solver(fires) for _ in range(5)][-1]
        bar = T[:, np.searchsorted(y, 45), np.searchsorted(x, 45)].max()
        table.add_row(title, f"{1e3 * (time.process_time() - start) / 5 / fires:.1f}", f"{bar:.1f}")
    return table


if __name__ == "__main__":
    for part in (commands, solvers, direct):  # a child's peak memory counts that of this process
        Console(width=140).print(part())
