"""A plane strut-and-tie model, whose ties, struts and node faces fail as one series system."""

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property, reduce
from typing import Any, ClassVar, Literal

import numpy as np

from codes import Array
from codes.aci318 import ACI318_05
from codes.checks.struts import StrutsAndTies
from codes.combinations import ACTIONS, Actions
from codes.steps import gives, step
from codes.terms import plain
from members.concrete.statistics import STRENGTHS
from members.core.drawing import Drawing
from members.core.errors import InputError
from members.core.member import Label, Sample, positive
from members.core.record import parameter
from members.core.symbols import Names
from members.core.verification import Caution, Design, Requirement
from members.loads.design import load, load_labels
from members.loads.reality import Loaded
from members.probability.variable import Variable
from members.truss import rules
from members.truss.deep_beam import MODES, TITLES, DeepBeam
from members.truss.drawing import draw
from members.truss.geometry import Node, Strut, Tie, Truss
from members.truss.statics import Element, Statics, analyse, elements, refuse_faults

DIMENSIONS = ("span", "h", "load_plate", "support_plate", "tie_height", "top_depth")
TABLES = ("nodes", "ties", "struts", "outline")
CALIBRATED = ACI318_05()
"""The strengths against which the model error was measured."""

_ELEMENTS = "From the checks of the elements, below"

STUDY = "A published reliability study of a deep beam to ACI 318-05"


def _dimension(description: str, low: float, high: float) -> Any:
    return parameter(f"Deep beam: {description}", "mm", default=None, above=0, usual=(low, high))


class StrutAndTie(Loaded):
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
    NAMES: ClassVar = Loaded.NAMES | {"b": ("b", "Thickness")}

    layout: Literal["deep-beam", "truss"] | None = parameter(
        "How the truss is given; by default a truss if there are nodes", default=None
    )
    b: float = parameter("Thickness", "mm", above=0, usual=(40, 5000))
    As: float | None = parameter(
        "Area of the tie, or of each that gives none", "mm²", default=None, above=0, usual=(20, 100_000)
    )
    web_steel: bool = parameter("Whether web steel crosses the bottle-shaped struts", default=True)
    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=200, usual=(10, 125))
    fyk: float = parameter("Characteristic yield strength", "MPa", above=0, usual=(200, 1400))
    dead: float | None = load("dead", "kN", (1, 100_000))
    live: float | None = load("live", "kN", (1, 100_000))
    wind: float | None = load("wind", "kN", (1, 100_000))
    snow: float | None = load("snow", "kN", (1, 100_000))
    span: float | None = _dimension("between the centres of the supports", 150, 40_000)
    h: float | None = _dimension("height", 100, 20_000)
    load_plate: float | None = _dimension("length of the plate under each load", 10, 5000)
    support_plate: float | None = _dimension("length of the plate on each support", 10, 5000)
    tie_height: float | None = _dimension("height of the concrete around the tie", 10, 5000)
    top_depth: float | None = _dimension("depth of the top strut", 10, 5000)
    shear_span: float | None = _dimension("from a support to the nearer of two equal loads", 50, 20_000)
    steel_ratio: float | None = parameter(
        "Deep beam: As/(b·d), so that the tie grows with the thickness", default=None, above=0, most=0.2
    )
    nodes: dict[str, Node] | None = parameter("Truss: nodes, with their supports and loads", default=None)
    ties: dict[str, Tie] | None = parameter("Truss: ties", default=None)
    struts: dict[str, Strut] | None = parameter("Truss: struts", default=None)
    outline: tuple[tuple[float, float], ...] | None = parameter(
        "Truss: corners [x, y] of the concrete in mm, for the drawing", default=None
    )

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

    def model_post_init(self, context: Any) -> None:
        unused = TABLES if self.is_beam else (*DIMENSIONS, "shear_span", "steel_ratio")
        if stray := [key for key in unused if getattr(self, key) is not None]:
            kind = "a deep beam" if self.is_beam else "a truss given by its nodes"
            raise InputError(stray[0], f"{kind} does not use it. Remove it, or change the layout.")
        super().model_post_init(context)
        if self.is_beam:
            if missing := [key for key in DIMENSIONS if getattr(self, key) is None]:
                raise InputError(missing[0], "this key is missing. A deep beam needs it: add it.")
            self.one_of("As", "steel_ratio")
            self.beam.validate()
        else:
            self.truss.validate()
        if not self.at_limit and sum(self.actions.values()) == 0:
            raise InputError("live", "there is no load. Make dead or live greater than 0.")
        if not self.is_beam:
            refuse_faults(self.truss, self._statics(self.truss), self.mix)

    def _check_loads(self, given: Collection[str]) -> None:
        if self.is_beam:  # a truss has them at its nodes
            super()._check_loads(given)

    # The truss, on both sides. It is not cached, so that taking cases from a stack stays cheap.

    @property
    def is_beam(self) -> bool:
        return self.layout == "deep-beam" if self.layout else self.nodes is None

    @property
    def beam(self) -> DeepBeam:
        return DeepBeam(*(getattr(self, key) for key in (*DIMENSIONS, "shear_span")))

    @property
    @gives("As", "Area of the tie", "mm²")
    def _beam_steel(self) -> Array:
        return self.beam.d * self.b * self.steel_ratio if self.As is None else self.As

    @property
    def truss(self) -> Truss:
        if self.is_beam:
            return self.beam.truss(self.b, self._beam_steel, self.web_steel)
        parts = (self.nodes or {}, self.ties or {}, self.struts or {})
        return Truss(*parts, self.b, self.As, self.web_steel, self.outline or ())

    def given_loads(self) -> dict[str, Array]:
        """Each action in all: as the member gives it, or else as its nodes do."""
        nodes = (self.nodes or {}).values()
        at_nodes = (action for action in ACTIONS if any(node.carries(action) for node in nodes))
        return {action: self.truss.total(action) for action in at_nodes} | super().given_loads()

    @cached_property
    def mix(self) -> dict[str, Array]:
        """Each action's part of a kN of load."""
        loads = self.shares() if self.at_limit else self.actions
        return {action: each / sum(loads.values()) for action, each in loads.items()}

    def _statics(self, truss: Truss) -> Statics:
        return analyse(truss, self.fck, self.carried)

    @cached_property
    def elements(self) -> dict[str, Element]:
        truss = self.truss
        with np.errstate(all="ignore"):
            return elements(truss, self._statics(truss), self.mix)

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
        load = plain(self.combined(self.mix) / reduce(np.maximum, self._utilisations().values()))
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
            values |= {"As": self._beam_steel, "strut_angle": self.beam.angle}
            cautions = self.beam.cautions()
        else:
            cautions = [
                *rules.cautions(truss, self._statics(truss), self.mix),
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
