"""A plane frame by the stiffness method, which computes the exports of the two examples of buildings.

The analysis is linear and of first order, with rigid joints and fixed feet, in kN and m. The exports have the
signs of the usual programs: P is positive in tension, and M3 is positive where a beam sags.
To write them again, run `python -m tests.frame`.
"""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from calibrate.cli.examples import FOLDER

Node = tuple[int, int]
"""A line of columns, from the left, and a floor, from the ground."""


class Section(NamedTuple):
    axial_stiffness: float
    bending_stiffness: float
    weight: float


class Bar(NamedTuple):
    name: str
    start: Node
    end: Node

    @property
    def is_beam(self) -> bool:
        return self.start[1] == self.end[1]


class LoadCase(NamedTuple):
    on_beams: float = 0.0
    """Downwards, in kN/m."""
    at_floors: float = 0.0
    """To the right, in kN. The roof takes half."""
    self_weight: bool = False


@dataclass(frozen=True)
class Frame:
    bays: int
    span: float
    storeys: int
    height: float
    sections: dict[str, Section]
    load_cases: dict[str, LoadCase]

    def bars(self) -> Iterator[Bar]:
        """The column C2B stands in the second storey on line B. The beam B2A starts on top of C2A."""
        for floor in range(1, self.storeys + 1):
            for line in range(self.bays + 1):
                yield Bar(f"C{floor}{'ABC'[line]}", (line, floor - 1), (line, floor))
            for line in range(self.bays):
                yield Bar(f"B{floor}{'ABC'[line]}", (line, floor), (line + 1, floor))

    def length(self, bar: Bar) -> float:
        return self.span if bar.is_beam else self.height

    def line_load(self, bar: Bar, case: LoadCase) -> float:
        return case.on_beams * bar.is_beam + case.self_weight * self.sections[bar.name].weight

    def wind(self, node: Node, case: LoadCase) -> float:
        return 0.0 if node[0] else case.at_floors / (2 if node[1] == self.storeys else 1)

    def end_forces(self, case: LoadCase) -> dict[Bar, np.ndarray]:
        """The forces on the start of each bar: along it, across it, and the anticlockwise moment."""
        size, held = 3 * (self.bays + 1) * (self.storeys + 1), 3 * (self.bays + 1)
        stiffness, loads = np.zeros((size, size)), np.zeros(size)
        for bar in self.bars():
            turn, at = self._rotation(bar), self._freedoms(bar)
            stiffness[np.ix_(at, at)] += turn.T @ self._stiffness(bar) @ turn
            loads[at] -= turn.T @ self._clamped(bar, case)
        for floor in range(1, self.storeys + 1):
            loads[held * floor] += self.wind((0, floor), case)
        moves = np.concatenate([np.zeros(held), np.linalg.solve(stiffness[held:, held:], loads[held:])])
        local = {bar: self._rotation(bar) @ moves[self._freedoms(bar)] for bar in self.bars()}
        return {bar: (self._stiffness(bar) @ x + self._clamped(bar, case))[:3] for bar, x in local.items()}

    def export(self) -> str:
        """A column has a station at each end, and a beam has five."""
        lines = ["Frame,Station,OutputCase,CaseType,P,V2,M3", "Text,m,Text,Text,KN,KN,KN-m"]
        solved = {name: self.end_forces(case) for name, case in self.load_cases.items()}
        for bar in self.bars():
            for name, case in self.load_cases.items():
                (thrust, shear, moment), (along, across) = solved[name][bar], self._local_load(bar, case)
                for x in np.linspace(0, self.length(bar), 5 if bar.is_beam else 2):
                    forces = -thrust - along * x, shear + across * x, -moment + shear * x + across * x**2 / 2
                    figures = ",".join(f"{force:z.2f}" for force in forces)
                    lines.append(f"{bar.name},{x:g},{name},LinStatic,{figures}")
        return "\n".join(lines) + "\n"

    def _freedoms(self, bar: Bar) -> list[int]:
        firsts = (3 * (floor * (self.bays + 1) + line) for line, floor in (bar.start, bar.end))
        return [first + freedom for first in firsts for freedom in range(3)]

    def _rotation(self, bar: Bar) -> np.ndarray:
        return np.eye(6) if bar.is_beam else np.kron(np.eye(2), [[0, 1, 0], [-1, 0, 0], [0, 0, 1]])

    def _stiffness(self, bar: Bar) -> np.ndarray:
        (EA, EI, _), L = self.sections[bar.name], self.length(bar)
        bending = [
            [12, 6 * L, -12, 6 * L],
            [6 * L, 4 * L**2, -6 * L, 2 * L**2],
            [-12, -6 * L, 12, -6 * L],
            [6 * L, 2 * L**2, -6 * L, 4 * L**2],
        ]
        matrix = np.zeros((6, 6))
        matrix[np.ix_([0, 3], [0, 3])] = EA / L * np.array([[1, -1], [-1, 1]])
        matrix[np.ix_([1, 2, 4, 5], [1, 2, 4, 5])] = EI / L**3 * np.array(bending)
        return matrix

    def _local_load(self, bar: Bar, case: LoadCase) -> tuple[float, float]:
        """The load on each metre, along the bar and across it."""
        return (0.0, -self.line_load(bar, case)) if bar.is_beam else (-self.line_load(bar, case), 0.0)

    def _clamped(self, bar: Bar, case: LoadCase) -> np.ndarray:
        """The forces on the ends of a bar that are both held."""
        (along, across), L = self._local_load(bar, case), self.length(bar)
        return -L / 2 * np.array([along, across, across * L / 6, along, across, -across * L / 6])


def rows_of(*names: str) -> list[dict[str, str]]:
    return [row for name in names for row in csv.DictReader((FOLDER / name).read_text("utf-8").splitlines())]


def steel_office() -> Frame:
    """Frames 6 m apart, with the sections of the example. E is 200 GPa, and steel weighs 77 kN/m³."""
    catalogue = {}
    for row in rows_of("steel-office-catalogue.csv"):
        d, bf, tw, tf = (float(row[key]) / 1000 for key in ("d", "bf", "tw", "tf"))
        area, inertia = bf * d - (bf - tw) * (d - 2 * tf), (bf * d**3 - (bf - tw) * (d - 2 * tf) ** 3) / 12
        catalogue[row["name"]] = Section(200e6 * area, 200e6 * inertia, 77 * area)
    members = rows_of("steel-office-columns.csv", "steel-office-beams.csv")
    cases = {
        "DEAD": LoadCase(on_beams=6 * 2.75, self_weight=True),
        "SDL": LoadCase(on_beams=6 * 1.5),
        "LIVE": LoadCase(on_beams=6 * 2.5),
        "WX": LoadCase(at_floors=6 * 3.5 * 0.9),
    }
    return Frame(2, 7.0, 5, 3.5, {row["name"]: catalogue[row["section"]] for row in members}, cases)


def concrete_frame() -> Frame:
    """Frames 4 m apart, with gross sections. E is 27 GPa, and concrete weighs 25 kN/m³."""
    sections = {}
    for row in rows_of("concrete-frame-columns.csv", "concrete-frame-beams.csv"):
        b, h = float(row["b"]) / 1000, float(row["h"]) / 1000
        sections[row["name"]] = Section(27e6 * b * h, 27e6 * b * h**3 / 12, 25 * b * h)
    cases = {
        "DEAD": LoadCase(on_beams=4 * 3.0, self_weight=True),
        "SDL": LoadCase(on_beams=4 * 2.0),
        "LIVE": LoadCase(on_beams=4 * 2.5),
        "WX": LoadCase(at_floors=4 * 4.0 * 0.6),
    }
    return Frame(1, 7.0, 2, 4.0, sections, cases)


FRAMES = {"steel-office": steel_office, "concrete-frame": concrete_frame}

if __name__ == "__main__":
    for example, frame in FRAMES.items():
        (FOLDER / f"{example}-forces.csv").write_text(frame().export(), "utf-8")
