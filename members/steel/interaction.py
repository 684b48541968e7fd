"""A steel column under a force with moments: the code's check at any temperature, and the real column.

Both use an edition's interaction sum, which must not pass 1. Forces are in kN, and moments in kN·m.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import reduce
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.optimize.elementwise import find_root

from codes import Array
from codes.checks.beam_column import BeamColumn, Classes, Demand, Resistances, SteelBeamColumn
from codes.combinations import Factors
from codes.mechanics.i_section import ISection
from codes.steps import step
from codes.trace.terms import untraced
from members.core.member import Sample, positive
from members.core.verification import Caution, Design, Requirement
from members.loading.design import DesignLoads
from members.loading.effects import Effects, Forces
from members.loading.real import RealLoads
from members.records.symbols import Names, Symbol
from members.steel.axial import IN_TENSION
from reports.records.message import message

_SIZES = {"N": 1e3, "M": 1e6, "M_weak": 1e6}
"""The unit of each force, in N or in N·mm."""
_PLATES = {"web": message("web"), "flange": message("flange")}
_AXIAL_MODES = {1: ("compression", message("Compression")), -1: ("tension", message("Tension side"))}
_MOMENT_MODES = {
    (1, 1): ("", None),
    (-1, 1): ("_reversed", message("M reversed")),
    (1, -1): ("_weak_reversed", message("M_weak reversed")),
    (-1, -1): ("_both_reversed", message("both moments reversed")),
}
MODE_NAMES: Names = {
    axial + suffix: Symbol(
        "", message("{force}, {moments}", force=force, moments=moments) if moments else force
    )
    for axial, force in _AXIAL_MODES.values()
    for suffix, moments in _MOMENT_MODES.values()
}
"""A failure mode for each sense of each force, so that a search for the design point misses none."""


def _modes(effects: Effects) -> dict[str, tuple[int, ...]]:
    """The modes that the signs of these effects allow, each with its sense of N, M and M_weak."""

    def senses(force: str) -> list[int]:
        loads = effects.by_force.get(force, {}).values()
        return [sense for sense in (1, -1) if any(np.any(sense * load > 0) for load in loads)] or [1]

    return {
        _AXIAL_MODES[N][0] + _MOMENT_MODES[M, M_weak][0]: (N, M, M_weak)
        for N, M, M_weak in product(*map(senses, _SIZES))
    }


def _demand(forces: Mapping[str, Array]) -> Demand:
    N, M, M_weak = (abs(forces.get(force, 0.0)) * size for force, size in _SIZES.items())
    return Demand(N, M, M_weak, np.less(forces["N"], 0))


def _force_ratio(R: Resistances, demand: Demand) -> Array:
    return demand.force_over(R.compression, R.section)


def _scaled(forces: Mapping[str, Array], scale: Array) -> dict[str, Array]:
    return {force: scale * value for force, value in forces.items()}


def _nominal_forces(effects: Effects) -> dict[str, Array]:
    """The sum of all the actions, with no factor."""
    return {force: sum(loads.values()) for force, loads in untraced(effects.by_force).items()}


def _greatest_multiplier(utilisation: Callable[[Array], Array]) -> Array:
    """The multiplier on some forces at which their `utilisation` reaches 1, or NaN. It works on any shape."""
    logs = np.zeros(np.shape(utilisation(1.0)))

    def excess(log_scale: Array, places: Array) -> Array:
        places = places.astype(int)
        logs.flat[places] = log_scale
        return np.ravel(np.log(np.maximum(utilisation(np.exp(logs)), 1e-300)))[places]

    root = find_root(excess, (-30.0, 30.0), args=(np.arange(logs.size),), tolerances={"xatol": 1e-11})
    scale = np.exp(root.x - 1e-10)  # short of a jump, not on it
    return np.where(root.success, scale, np.nan).reshape(logs.shape)[()]


class InteractionCheck(NamedTuple):
    edition: SteelBeamColumn
    member: BeamColumn
    factors: tuple[Factors, Factors]
    """The partial factors of compression, and those of bending."""
    loads: DesignLoads

    def _resistances(self, member: BeamColumn, demand: Demand) -> tuple[Classes, Resistances]:
        """The classes and the design resistances, which may depend on the force."""
        classes = self.edition.interaction_classes(member, demand.compression)
        nominal = self.edition.resistances(member, classes)
        factors = self.edition.resistance_factors(*self.factors)
        return classes, Resistances(*map(np.multiply, nominal, factors)).named()

    def _sum(self, forces: Mapping[str, Array], temperature: Array) -> tuple[Array, Array, Resistances]:
        """The utilisation, the interaction sum and the design resistances under these forces."""
        member, demand = self.member.at(temperature), _demand(forces)
        classes, R = self._resistances(member, demand)
        total = step("η", "Interaction sum", self.edition.interaction(member, classes, R, demand))
        used = step(
            "ηmax", "Greater of the sum and the force alone", np.maximum(total, _force_ratio(R, demand))
        )
        return used, total, R

    def utilisation(self, forces: Mapping[str, Array], temperature: Array) -> Array:
        return self._sum(forces, temperature)[0]

    def _worst(self, rows: Mapping[str, Array], temperature: Array) -> Array:
        """The greatest utilisation of forces[row, case]. It is a plain number for a single case."""
        used = np.max(self.utilisation(rows, temperature), axis=0)
        return used[0] if used.size == 1 and not np.ndim(temperature) else used

    def _governing(self, temperature: Array) -> dict[str, Array]:
        return self.loads.governing(lambda rows: self.utilisation(rows.total, temperature)).total

    def reserve(self, temperature: Array) -> Array:
        """It falls through zero as the steel heats, and stays finite once the steel has no strength."""
        return 2 / (1 + positive(self._worst(self.loads.combinations().total, temperature))) - 1

    def balance(self, temperature: Array) -> Array:
        used = self.utilisation(self._governing(temperature), temperature)
        return step("Δη", "Equilibrium: the resistance equals the demand", 1 - used)

    def multiplier(self, temperature: Array) -> Array:
        """By how much the loads can be multiplied before the check is no longer met."""
        rows = self.loads.combinations().total
        return _greatest_multiplier(lambda scale: self._worst(_scaled(rows, scale), temperature))

    def design(self, temperature: Array) -> Design:
        forces = self._governing(temperature)
        used, total, R = self._sum(forces, temperature)
        resistance: Array = np.where(forces["N"] < 0, R.section, R.compression)
        values = {"resistance": resistance[()] / 1e3}
        values |= {"interaction": total, "moment_resistance": R.moment / 1e6}
        if "M_weak" in forces:
            values["weak_moment_resistance"] = R.weak_moment / 1e6
        requirement = Requirement("Force and bending", self.edition.clause("interaction"), used, 1.0)
        return Design(values, [requirement])

    def cautions(self) -> Iterator[Caution]:
        """Warnings for the forces that act. A section that the edition does not cover is not checked."""
        edition, rows = self.edition, self.loads.combinations().total
        demand = _demand(rows)
        sideways = np.broadcast_to(demand.weak_moment > 0, np.shape(demand.force))
        bent, girder = sideways | (demand.moment > 0), self.member.girder(demand.compression)
        for plate in edition.bending_scope(girder):
            text = message(
                "The {plate} is more slender than the rule for bending covers ({clause}). Make it thicker.",
                plate=_PLATES.get(plate.name, plate.name),
                clause=plate.clause,
            )
            yield Caution(text, _in_any_row(bent & (plate.demand > plate.capacity)), not_checked=True)
        text = message(
            "The flange is not compact under {code}, so its bending about the weak axis is not covered. Make "
            "it thicker.",
            code=edition.name,
        )
        compact = edition.is_compact_flange(girder)
        yield Caution(text, _in_any_row(sideways & np.logical_not(compact)), not_checked=True)
        yield Caution(IN_TENSION, _in_any_row(demand.in_tension))
        for caution in (*edition.bending_cautions(self.member.girder()), *edition.interaction_cautions()):
            yield caution._replace(where=caution.where & _in_any_row(bent))

    def nominal_resistance(self, temperature: Array) -> Array:
        """The resistance to compression alone, with no partial factor."""
        member = self.member.at(temperature)
        return (
            self.edition.resistances(member, self.edition.interaction_classes(member, 0.0)).compression / 1e3
        )

    def predict(self, temperature: Array) -> Array:
        nominal = self.reality(self.edition, RealLoads(self.loads.effects), temperature)
        return nominal.resistance(self.member.column[:3], temperature)

    def reality(self, edition: SteelBeamColumn, loads: RealLoads, temperature: Array) -> "RealInteraction":
        compression = sum(np.maximum(force, 0.0) for force in loads.effects.main.values())
        classes = edition.interaction_classes(self.member.at(temperature), 1e3 * compression)
        return RealInteraction(edition, self.member, classes, loads, _modes(loads.effects))

    def boundary(self, moment: str, temperature: Array) -> tuple[Array, Array]:
        """The moments and forces that just meet the check, from pure tension round to pure compression."""
        R = self._sum({"N": 0.0}, temperature)[2]
        most = R.moment if moment == "M" else R.weak_moment
        angle = np.linspace(-np.pi / 2, np.pi / 2, 61)
        force = np.sin(angle) * np.where(angle < 0, R.section, R.compression) / 1e3
        rays = {"N": force, moment: np.round(np.cos(angle), 12) * most / 1e6}
        scale = _greatest_multiplier(lambda scale: self.utilisation(_scaled(rays, scale), temperature))
        return scale * rays[moment], scale * rays["N"]


def _in_any_row(mask: Array) -> Array:
    """For each case, whether mask[row, case] holds in some combination."""
    return np.squeeze(np.any(mask, axis=0))[()]


class RealInteraction(NamedTuple):
    edition: SteelBeamColumn
    member: BeamColumn
    classes: Classes
    """They are decided once, on nominal values, under the sum of the nominal forces that compress."""
    loads: RealLoads
    modes: dict[str, tuple[int, ...]]

    def _sample(
        self, steel: tuple[ISection, Array, Array], temperature: Array
    ) -> tuple[BeamColumn, Resistances]:
        section, fy, E = steel
        column = self.member.column._replace(section=section, fy=fy, E=E, temperature=temperature)
        member = self.member._replace(column=column)
        return member, self.edition.resistances(member, self.classes)

    def resistance(self, steel: tuple[ISection, Array, Array], temperature: Array) -> Array:
        """The force at which a sample of the section, fy and E fails, as the nominal loads all grow."""
        (member, R), forces = self._sample(steel, temperature), _nominal_forces(self.loads.effects)

        def utilisation(scale: Array) -> Array:
            demand = _demand(_scaled(forces, scale))
            return np.maximum(
                self.edition.interaction(member, self.classes, R, demand), _force_ratio(R, demand)
            )

        return _greatest_multiplier(utilisation) * abs(forces["N"])

    def margins(
        self, x: Sample, steel: tuple[ISection, Array, Array], temperature: Array
    ) -> dict[str, Array]:
        """g = 1 − the sum, in each mode. Past failure it is the sum's −ln, which stays moderate as the force
        nears the elastic buckling load."""
        member, R = self._sample(steel, temperature)
        R = Resistances(*(positive(x["model_error"]) * each for each in R))
        combinations = self.loads.combinations(x)

        def total(forces: Forces, senses: tuple[int, ...]) -> Array:
            N, M, M_weak = (
                sense * size * forces.total.get(force, 0.0)
                for sense, (force, size) in zip(senses, _SIZES.items(), strict=True)
            )
            return self.edition.interaction(member, self.classes, R, Demand(N, M, M_weak, senses[0] < 0))

        margins = {}
        for mode, senses in self.modes.items():
            worst = reduce(np.maximum, (total(forces, senses) for forces in combinations))
            margins[mode] = np.where(worst < 1, 1 - worst, -np.log(np.maximum(worst, 1)))
        return margins

    def assumptions(self) -> list[str]:
        return [
            message(
                "The column fails where the interaction sum of {code} passes 1, with no partial factor. The "
                "model error multiplies the resistances to force and to moment alike.",
                code=self.edition.name,
            ),
            message(
                "The given moments must include the sway of the frame. Their amplification along the column "
                "is added."
            ),
        ]
