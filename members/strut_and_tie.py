"""A plane strut-and-tie model, whose ties, struts and node faces fail as one series system."""

from collections.abc import Iterator, Mapping
from functools import cached_property, reduce
from typing import Any, ClassVar

import numpy as np

from codes import Array
from codes.aci.aci318 import ACI318_05
from codes.checks.struts import StrutsAndTies
from codes.combinations import Actions
from codes.steps import step
from codes.trace.terms import untraced
from members.concrete.parts import CONCRETE_NAMES
from members.concrete.statistics import STRENGTHS
from members.core.member import Sample, positive
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.loading.actions import actions
from members.loading.effect import LoadEffect
from members.loading.given import ratio_keys
from members.loading.loading import Loading
from members.probability.variable import Variable
from members.records.record import Record, part
from members.records.symbols import Label, Names, Symbol
from members.truss import faults, rules
from members.truss.deep_beam import MODE_NAMES, MODES
from members.truss.drawing import draw
from members.truss.geometry import Truss
from members.truss.layout import LAYOUT_NAMES, Layout
from members.truss.statics import TOLERANCE, Element, Statics, analyse, bar_forces, elements
from reports.records.drawing import Drawing
from reports.records.message import message

CALIBRATED = ACI318_05()
"""The strengths against which the model error was measured."""

_ELEMENTS = message("From the checks of the elements, below")

STUDY = message("A published reliability study of a deep beam to ACI 318-05")


class TrussMaterial(Record):
    """The concrete of the struts and the nodes, and the steel of the ties."""

    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=200, usual=(10, 125))
    fyk: float = parameter("Characteristic yield strength", "MPa", above=0, usual=(200, 1400))


class StrutAndTie(StructuralMember):
    """Any plane truss, or the truss of a deep beam. Its loads are each action's sum over the nodes."""

    TYPE = "strut-and-tie"
    TITLE = message("Strut-and-tie model")
    CHECKS_LEFT_OUT = message("Anchorage, the least web steel and cracking are not checked.")
    EXAMPLE: ClassVar = {
        "code": "ACI 318-19", "layout": "deep-beam", "span": 4000, "h": 2000, "b": 300, "As": 1600,
        "load_plate": 400, "support_plate": 300, "tie_height": 200, "top_depth": 160,
        "fck": 30, "fyk": 420, "dead": 300, "live": 300,
    }  # fmt: skip
    CHECK = StrutsAndTies
    EFFECT = LoadEffect("Fd", "Design load", "kN", (1, 100_000), needs_two_loads=True, force="F")
    STATISTICS: ClassVar = {
        "fc": Variable("lognormal", fractile=0.05, cov=0.17, unit="MPa", source=STUDY),
        "fy": Variable("lognormal", fractile=0.05, cov=0.05, unit="MPa", source=STUDY),
        "dead": Variable("normal", bias=1.0, cov=0.03, unit="kN", source=STUDY),
        "live": Variable("gumbel", bias=1.0, cov=0.30, unit="kN", source=STUDY),
        "resistance_error": Variable(
            "normal", bias=1.32, cov=0.18, source=message("214 tests, Park and Kuchma (2007)")
        ),
        "load_error": Variable("normal", bias=1.0, cov=0.05, source=STUDY),
    }
    STRENGTHS = STRENGTHS
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN"),
        "governing_mode": Label("Mode that governs the design"),
        "As": Label("Area of the tie", "mm²"),
        "strut_angle": Label("Slope of the diagonal", "°"),
        "ductile_share": Label("Share of failures that are ductile"),
        **{
            f"{mode}_share": Label(message("Share of failures: {mode}", mode=message(MODE_NAMES[mode][1])))
            for mode in MODES
        },
    }
    NAMES: ClassVar = CONCRETE_NAMES | LAYOUT_NAMES | {"ductile_share": Symbol("", "Ductile share")}

    section: Layout = part()
    material: TrussMaterial = part()

    def refusals(self) -> Iterator[Refusal]:
        unloaded = sum(self.given_effects.sizes.values()) == 0
        yield Refusal("live", "there is no load. Make dead or live greater than 0.", unloaded)
        if not (self.section.is_beam and self.given_effects.is_plain):
            truss = self.section.truss
            yield from faults.force_refusals(truss, self.statics(truss), self.mix)

    # Both sides

    def loads_of_parts(self) -> dict[str, Array] | None:
        return self.section.loads()

    @cached_property
    def mix(self) -> dict[str, Array]:
        """Each action's part of a kN of load, with its sign."""
        given = self.given_effects
        return {action: load / sum(given.sizes.values()) for action, load in given.main.items()}

    def dead_may_help(self) -> bool:
        if self.section.is_beam:
            return super().dead_may_help()
        return any(np.any(each.force.parts(self.mix)["dead"] < -TOLERANCE) for each in self.elements.values())

    def statics(self, truss: Truss) -> Statics:
        return analyse(truss, self.material.fck, list(self.mix))

    @cached_property
    def elements(self) -> dict[str, Element]:
        truss = self.section.truss
        with np.errstate(all="ignore"):
            return elements(truss, self.statics(truss), self.mix)

    # Design side

    def _capacities(self, factor: Mapping[str, Array]) -> dict[str, Array]:
        return {
            mode: rules.capacity(self.edition, element, self.material.fck, self.material.fyk, factor)
            for mode, element in self.elements.items()
        }

    def _design_force(self, forces: Actions) -> Array:
        """The design value of a force, from the part that each action has in it. It is never negative."""
        force = self.edition.force_factor(self.factor) * self.given_loading.persistent.load(forces)
        return step("FEd", "Design force", np.maximum(force, 0.0), "kN")

    def _design_total(self, loads: Actions) -> Array:
        """The design value of all the loads together, whatever their signs."""
        plain = self.given_effects.is_plain
        return self._design_force(
            loads if plain else {action: np.abs(load) for action, load in loads.items()}
        )

    def _demands(self, loads: Actions) -> dict[str, Array]:
        return {
            mode: self._design_force(each.force.as_steps().parts(loads))
            for mode, each in self.elements.items()
        }

    def _utilisations(self) -> dict[str, Array]:
        """Of each element, for each kN of unfactored load."""
        capacities = self._capacities(self.factor)
        return {mode: demand / capacities[mode] for mode, demand in self._demands(self.mix).items()}

    @cached_property
    def resistance(self) -> Array:
        """The factored load, in all, that uses up the weakest element."""
        load = untraced(self._design_total(self.mix) / reduce(np.maximum, self._utilisations().values()))
        return step("Fmax", "Design load that uses up the weakest element", load, "kN", source=_ELEMENTS)

    @property
    def _shear_limit(self) -> Array | None:
        """The most V in kN that the code allows a deep beam, whatever its truss."""
        if not self.section.is_beam:
            return None
        limit = self.edition.deep_beam_shear(
            self.material.fck, self.section.b, self.section.beam.d, self.factor
        )
        return None if limit is None else limit / 1000

    def reserve(self, loading: Loading) -> Array:
        limit, reserve = self._shear_limit, self.resistance / self._design_total(loading.nominal)
        return (
            reserve if limit is None else np.minimum(reserve, 2 * limit / self._design_force(loading.nominal))
        )

    def predict(self) -> Array:
        capacities = self._capacities(self.factor | rules.UNFACTORED)
        used = (each.force.under(self.mix) / capacities[mode] for mode, each in self.elements.items())
        return 1 / reduce(np.maximum, used)

    def design(self) -> Design:
        demand, truss, clause = (
            self._design_total(self.loading.nominal),
            self.section.truss,
            self.edition.clause,
        )
        governing = np.array(list(self.elements))[_weakest(self._utilisations())]
        values = {"resistance": self.resistance, "nominal_resistance": self.predict()}
        values |= {"governing_mode": governing, **self.loading.values}
        requirements = [Requirement("Load", clause("truss"), demand, self.resistance, "kN")]
        demands, capacities = self._demands(self.loading.nominal), self._capacities(self.factor)
        for mode, element in self.elements.items():
            topic = element.kind if element.kind in ("tie", "node") else "strut"
            requirements.append(Requirement(mode, clause(topic), demands[mode], capacities[mode], "kN"))
        requirements += [*self._reversals(truss), *rules.angles(self.edition, truss)]
        if (limit := self._shear_limit) is not None:
            shear = step("VEd", "Design shear", self._design_force(self.loading.nominal) / 2, "kN")
            requirements.append(Requirement("Shear limit", clause("deep beam"), shear, limit, "kN"))
        if self.section.is_beam:
            values |= {"As": self.section.beam_steel, "strut_angle": self.section.beam.angle}
            cautions = self.section.beam.cautions()
        else:
            cautions = [
                *rules.cautions(truss, self.statics(truss), self.mix),
                *self._pattern_cautions(truss),
            ]
        most = self.edition.most_fck
        cautions.append(
            Caution(
                message("{code} covers concrete up to C{most:g}.", code=self.edition.name, most=most),
                self.material.fck > most,
                not_checked=True,
            )
        )
        return Design(values, requirements, cautions)

    def _reversals(self, truss: Truss) -> Iterator[Requirement]:
        """A tie takes no compression, and a strut no tension. A negative load must not ask that of either."""
        effects = self.loading.effects
        if effects.is_plain:
            return
        for bar, force in bar_forces(truss, self.statics(truss)).items():
            demand = self._design_force(force.times(-1).as_steps().parts(effects.main))
            applies = effects.reverses & (demand > TOLERANCE * self.loading.total)
            name = message("{meaning}, reversed", meaning=bar)
            yield Requirement(name, self.edition.clause("truss"), demand, 0.0, "kN", applies)

    def _pattern_cautions(self, truss: Truss) -> Iterator[Caution]:
        yield Caution(
            "No node has a wind load, so the wind acts as the other loads do: give nodes wind or wind_x.",
            (self.mix.get("wind", 0.0) != 0) & (truss.total("wind") == 0),
        )
        for key, action in ratio_keys().items():
            if action not in self.mix and self.action is None:
                text = message(
                    "The {action} at the nodes is left out: at the limit, {key} gives its share.",
                    action=actions()[action].word, key=key,
                )  # fmt: skip
                yield Caution(text, truss.total(action) > 0)

    # Reality side

    def nominal(self) -> dict[str, Array]:
        return {
            "fc": self.material.fck,
            "fy": self.material.fyk,
            **self.loading.variables,
            "resistance_error": 1.0,
        }

    @cached_property
    def _per_strength(self) -> dict[str, Array]:
        """What each element carries, in kN for each MPa of its steel or its concrete."""
        return {
            mode: rules.capacity(CALIBRATED, element, 1.0, 1.0, rules.UNFACTORED)
            for mode, element in self.elements.items()
        }

    def _real_capacities(self, x: Sample, error: Array = 1.0) -> dict[str, Array]:
        steel, concrete = error * positive(x["fy"]), error * positive(x["fc"])
        return {
            mode: self._per_strength[mode] * (steel if element.kind == "tie" else concrete)
            for mode, element in self.elements.items()
        }

    def limit_states(self, x: Sample) -> dict[str, Array]:
        capacities = self._real_capacities(x, x["resistance_error"])
        return {mode: capacities[mode] - force for mode, force in self._real_forces(x).items()}

    def _real_forces(self, x: Sample) -> dict[str, Array]:
        real = self.loading.real
        return {mode: real.effect(x, element.force.per) for mode, element in self.elements.items()}

    def _real_utilisations(self, x: Sample, forces: Mapping[str, Array]) -> dict[str, Array]:
        return {mode: forces[mode] / capacity for mode, capacity in self._real_capacities(x).items()}

    def _shares(self, utilisations: dict[str, Array]) -> dict[str, Array]:
        weakest = _weakest(utilisations)
        ductile = np.array([element.kind == "tie" for element in self.elements.values()])[weakest]
        return {"ductile_share": ductile} | {
            f"{mode}_share": weakest == i for i, mode in enumerate(utilisations)
        }

    def failure_shares(self, x: Sample) -> dict[str, Array]:
        loads = {name: positive(x[name]) for name in self.loading.variables}
        return self._shares(self._real_utilisations(x, self._real_forces({**x, **loads})))

    def respond(self, x: Sample) -> dict[str, Array]:
        """The load, in all, at which the first element fails as the nominal loads grow in step."""
        forces = {mode: element.force.under(self.mix) for mode, element in self.elements.items()}
        utilisations = self._real_utilisations(x, forces)
        return {"resistance": 1 / reduce(np.maximum, utilisations.values()), **self._shares(utilisations)}

    # For the report

    @classmethod
    def key_names(cls, given: Mapping[str, Any]) -> Names:
        """The names of its modes too. The bars of a truss keep the names that the study gives them."""
        nodes, bars = given.get("nodes") or {}, {**(given.get("ties") or {}), **(given.get("struts") or {})}
        names = super().key_names(given) | ({} if nodes else MODE_NAMES)
        for node, fields in nodes.items():
            names[f"{node}_bearing"] = "", message("Bearing at node {node}", node=node)
            names |= {
                f"{name}_x": (f"{each.symbol}x", each.title)
                for name, each in actions().items()
                if f"{name}_x" in fields
            }
        for name, bar in bars.items():
            for node in (bar["start"], bar["end"]):
                names[f"{node}_{name}"] = "", message("Face of {bar} at node {node}", bar=name, node=node)
        return names

    def drawing(self, betas: Mapping[str, float]) -> Drawing:
        return draw(self.section.truss, self.loading.nominal, betas)

    def assumptions(self) -> list[str]:
        found: list[str] = [
            message(
                "Each tie, strut and node face has g = resistance error × R − load effect, with no partial "
                "factor. The model fails when any of them does: no force moves to another element."
            ),
            message(
                "R uses the strengths of {code} under every code, since the model error was measured against "
                "them, on deep beams.",
                code=CALIBRATED.name,
            ),
            *self.loading.assumptions(),
            message("A failure is ductile where the weakest element is a tie. Anchorage is not checked."),
        ]
        if np.isfinite(ceiling := np.min(self.beta_ceiling())):
            found.append(
                message(
                    "The resistance error is normal, so no design has a β above {beta:.2f}, its mean over "
                    "its deviation. A higher target is out of reach.",
                    beta=float(ceiling),
                )
            )
        return found


def _weakest(utilisations: dict[str, Array]) -> Array:
    """The position of the most used element. Of those that are equal but for rounding, the first."""
    position, most = np.array(0), -np.inf
    for i, used in enumerate(utilisations.values()):
        position = np.where(used * (1 - 1e-9) > most, i, position)
        most = np.maximum(most, used)
    return position
