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
from members.concrete.statistics import STRENGTHS
from members.core.member import Label, Sample, positive
from members.core.symbols import Names
from members.core.verification import Caution, Design, Requirement
from members.loading.design import load_labels
from members.probability.variable import Variable
from members.truss import rules
from members.truss.deep_beam import MODES, TITLES
from members.truss.drawing import draw
from members.truss.geometry import Truss
from members.truss.truss_input import TrussInput
from reports.records.drawing import Drawing

CALIBRATED = ACI318_05()
"""The strengths against which the model error was measured."""

_ELEMENTS = "From the checks of the elements, below"

STUDY = "A published reliability study of a deep beam to ACI 318-05"


class StrutAndTie(TrussInput):
    """Any plane truss, or the truss of a deep beam. Its loads are each action's sum over the nodes."""

    TYPE = "strut-and-tie"
    TITLE = "Strut-and-tie model"
    EXAMPLE: ClassVar = {
        "code": "ACI 318-19", "layout": "deep-beam", "span": 4000, "h": 2000, "b": 300, "As": 1600,
        "load_plate": 400, "support_plate": 300, "tie_height": 200, "top_depth": 160,
        "fck": 30, "fyk": 420, "dead": 300, "live": 300,
    }  # fmt: skip
    CHECK = StrutsAndTies
    STATISTICS: ClassVar = {
        "fc": Variable("lognormal", fractile=0.05, cov=0.17, unit="MPa", source=STUDY),
        "fy": Variable("lognormal", fractile=0.05, cov=0.05, unit="MPa", source=STUDY),
        "dead": Variable("normal", bias=1.0, cov=0.03, unit="kN", source=STUDY),
        "live": Variable("gumbel", bias=1.0, cov=0.30, unit="kN", source=STUDY),
        "resistance_error": Variable(
            "normal", bias=1.32, cov=0.18, source="214 tests, Park and Kuchma (2007)"
        ),
        "load_error": Variable("normal", bias=1.0, cov=0.05, source=STUDY),
    }
    STRENGTHS: ClassVar = STRENGTHS
    VALUES: ClassVar = {
        "resistance": Label("Design resistance", "kN"),
        "nominal_resistance": Label("Resistance with no partial factor", "kN"),
        "governing_mode": Label("Mode that governs the design"),
        **load_labels("kN"),
        "As": Label("Area of the tie", "mm²"),
        "strut_angle": Label("Slope of the diagonal", "°"),
        "ductile_share": Label("Share of failures that are ductile"),
        **{f"{mode}_share": Label(f"Share of failures: {mode.replace('_', ' ')}") for mode in MODES},
    }
    NAMES: ClassVar = TrussInput.NAMES | {"b": ("b", "Thickness")}

    # Design side

    def _capacities(self, factor: Mapping[str, Array]) -> dict[str, Array]:
        return {
            mode: rules.capacity(self.edition, element, self.fck, self.fyk, factor)
            for mode, element in self.elements.items()
        }

    def combined(self, loads: Actions | None = None) -> Array:
        force = np.maximum(self.edition.force_factor(self.factor) * super().combined(loads), 0.0)
        return step("FEd", "Design force", force, "kN")

    def _demands(self, loads: Actions) -> dict[str, Array]:
        return {mode: self.combined(each.force.named().parts(loads)) for mode, each in self.elements.items()}

    def _utilisations(self) -> dict[str, Array]:
        """Of each element, for each kN of unfactored load."""
        capacities = self._capacities(self.factor)
        return {mode: demand / capacities[mode] for mode, demand in self._demands(self.mix).items()}

    @cached_property
    def resistance(self) -> Array:
        """The factored load, in all, that uses up the weakest element."""
        load = untraced(self.combined(self.mix) / reduce(np.maximum, self._utilisations().values()))
        return step("Fmax", "Design load that uses up the weakest element", load, "kN", source=_ELEMENTS)

    @property
    def _shear_limit(self) -> Array | None:
        """The most V in kN that the code allows a deep beam, whatever its truss."""
        limit = (
            self.edition.deep_beam_shear(self.fck, self.b, self.beam.d, self.factor) if self.is_beam else None
        )
        return None if limit is None else limit / 1000

    @property
    def capacity(self) -> Array:
        limit = self._shear_limit
        return self.resistance if limit is None else np.minimum(self.resistance, 2 * limit)

    def predict(self) -> Array:
        capacities = self._capacities(self.factor | rules.UNFACTORED)
        used = (each.force.under(self.mix) / capacities[mode] for mode, each in self.elements.items())
        return 1 / reduce(np.maximum, used)

    def design(self) -> Design:
        demand, truss, clause = self.combined(), self.truss, self.edition.clause
        governing = np.array(list(self.elements))[_weakest(self._utilisations())]
        values = {"resistance": self.resistance, "nominal_resistance": self.predict()}
        values |= {"governing_mode": governing, **self.load_values}
        requirements = [Requirement("Load", clause("truss"), demand, self.resistance, "kN")]
        demands, capacities = self._demands(self.actions), self._capacities(self.factor)
        for mode, element in self.elements.items():
            topic = element.kind if element.kind in ("tie", "node") else "strut"
            requirements.append(Requirement(mode, clause(topic), demands[mode], capacities[mode], "kN"))
        requirements += rules.angles(self.edition, truss)
        if (limit := self._shear_limit) is not None:
            shear = step("VEd", "Design shear", demand / 2, "kN")
            requirements.append(Requirement("Shear limit", clause("deep beam"), shear, limit, "kN"))
        if self.is_beam:
            values |= {"As": self.beam_steel, "strut_angle": self.beam.angle}
            cautions = self.beam.cautions()
        else:
            cautions = [
                *rules.cautions(truss, self.statics(truss), self.mix),
                *self._pattern_cautions(truss),
            ]
        most = self.edition.most_fck
        cautions.append(Caution(f"{self.code} covers concrete up to C{most:g}.", self.fck > most))
        return Design(values, requirements, cautions)

    def _pattern_cautions(self, truss: Truss) -> Iterator[Caution]:
        text = "No node has a wind load, so the wind acts as the other loads do: give nodes wind or wind_x."
        yield Caution(text, (self.mix.get("wind", 0.0) > 0) & (truss.total("wind") == 0))
        for action in ("wind", "snow"):
            if action not in self.carried and self.action is None:
                text = f"The {action} at the nodes is left out: at the limit, {action}_ratio gives its share."
                yield Caution(text, truss.total(action) > 0)

    # Reality side

    def nominal(self) -> dict[str, Array]:
        return {"fc": self.fck, "fy": self.fyk, **self.load_variables, "resistance_error": 1.0}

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
        loads = self.real_actions(x)
        return {
            mode: capacity - self.elements[mode].force.under(loads)
            for mode, capacity in self._real_capacities(x, x["resistance_error"]).items()
        }

    def _real_utilisations(self, x: Sample, loads: Actions) -> dict[str, Array]:
        return {
            mode: self.elements[mode].force.under(loads) / capacity
            for mode, capacity in self._real_capacities(x).items()
        }

    def _shares(self, utilisations: dict[str, Array]) -> dict[str, Array]:
        weakest = _weakest(utilisations)
        ductile = np.array([element.kind == "tie" for element in self.elements.values()])[weakest]
        return {"ductile_share": ductile} | {
            f"{mode}_share": weakest == i for i, mode in enumerate(utilisations)
        }

    def failure_shares(self, x: Sample) -> dict[str, Array]:
        loads = {action: positive(each) for action, each in self.real_actions(x).items()}
        return self._shares(self._real_utilisations(x, loads))

    def respond(self, x: Sample) -> dict[str, Array]:
        """The load, in all, at which the first element fails as the nominal loads grow in step."""
        utilisations = self._real_utilisations(x, self.mix)
        return {"resistance": 1 / reduce(np.maximum, utilisations.values()), **self._shares(utilisations)}

    # For the report

    @classmethod
    def key_names(cls, given: Mapping[str, Any]) -> Names:
        """Its modes too. The bars of a truss that is given by its nodes keep the study's names."""
        nodes, bars = given.get("nodes") or {}, {**(given.get("ties") or {}), **(given.get("struts") or {})}
        titles = {f"{node}_bearing": f"Bearing at node {node}" for node in nodes} or TITLES
        faces = {
            f"{bar[end]}_{name}": f"Face of {name} at node {bar[end]}"
            for name, bar in bars.items()
            for end in ("start", "end")
        }
        return super().key_names(given) | {mode: ("", title) for mode, title in (titles | faces).items()}

    def drawing(self, betas: Mapping[str, float]) -> Drawing:
        return draw(self.truss, self.actions, betas)

    def assumptions(self) -> list[str]:
        found = [
            "Each tie, strut and node face has g = resistance error × R − load effect, with no partial "
            "factor. The model fails when any of them does: no force moves to another element.",
            f"R uses the strengths of {CALIBRATED} under every code, since the model error was measured "
            "against them, on deep beams.",
            *self.load_assumptions(),
            "A failure is ductile where the weakest element is a tie. Anchorage is not checked.",
        ]
        if np.isfinite(ceiling := np.min(self.beta_ceiling())):
            found.append(
                f"The resistance error is normal, so no design has a β above {ceiling:.2f}, its mean over "
                "its deviation. A higher target is out of reach."
            )
        return found


def _weakest(utilisations: dict[str, Array]) -> Array:
    """The position of the most used element. Of those that are equal but for rounding, the first."""
    position, most = np.array(0), -np.inf
    for i, used in enumerate(utilisations.values()):
        position = np.where(used * (1 - 1e-9) > most, i, position)
        most = np.maximum(most, used)
    return position
