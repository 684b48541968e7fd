"""A reinforced concrete rectangle in service: deflection and crack width. After J. H. C. Nunes (2022)."""

from collections.abc import Iterator, Mapping
from functools import cached_property, reduce
from typing import Any, ClassVar, Literal, Self

import numpy as np

from codes import Array
from codes.checks.bending import Beam
from codes.checks.service import Service, service_loads
from codes.combinations import Actions, Situation, factor_name
from codes.mechanics.elastic_section import Section
from codes.nbr import nbr6118_creep, nbr6118_service
from codes.steps import step
from members.concrete import service_mechanics, service_statistics
from members.concrete.parts import CONCRETE_NAMES, MOMENT, Rectangle
from members.concrete.statistics import STRENGTHS
from members.core.codes import Code
from members.core.member import Sample, positive
from members.core.structural import StructuralMember
from members.core.verification import Caution, Design, Requirement
from members.input.errors import Refusal
from members.input.parameters import parameter
from members.loading.actions import default_factors
from members.loading.given import ratios_in
from members.loading.loading import Loading
from members.probability.variable import Variable
from members.records.record import Record, part
from members.records.stack import solve
from members.records.symbols import Label, Symbol
from reports.records.message import message

MODES_OF = {"deflection": ("deflection",), "crack": ("crack",), "system": ("deflection", "crack")}
PARAMETERS_OF = {"deflection": ("span",), "crack": ("cover", "bar")}
VARIABLES_OF = {
    "deflection": ("limit_error", "deflection_error"),
    "crack": ("wind", "wind_error", "crack_error"),
}
KNM = 1e6
_WORDS = (
    message("deflection"), message("crack"), message("system"), message("day"), message("month"),
    message("basalt"), message("granite"), message("limestone"), message("sandstone"),
)  # fmt: skip
"""The options and the units of this member, marked for translation."""


class ServiceSection(Rectangle):
    """A rectangle, with what its crack width depends on."""

    cover: float | None = parameter("Concrete cover", "mm", default=None, least=0, usual=(10, 150))
    bar: float | None = parameter("Diameter of the bars", "mm", default=None, above=0, usual=(4, 50))


class AgeingConcrete(Record):
    """The steel and the concrete, with all that the creep and the shrinkage depend on."""

    fck: float = parameter("Characteristic concrete strength", "MPa", above=0, most=90, usual=(12, 90))
    fyk: float = parameter("Yield strength, for bending", "MPa", default=500.0, above=0, usual=(200, 700))
    Es: float = parameter("Modulus of the steel", "MPa", default=210_000.0, above=0, usual=(150_000, 250_000))
    aggregate: Literal["basalt", "granite", "limestone", "sandstone"] = parameter(
        "Coarse aggregate", default="granite"
    )
    humidity: float = parameter("Relative humidity", "%", default=80.0, least=0, most=100)
    ambient_temperature: float = parameter("Mean air temperature", "°C", default=25.4, above=-10, most=80)
    cement: Literal["CP I", "CP II", "CP III", "CP IV", "CP V"] = parameter("Cement", default="CP II")
    loading_age: float = parameter("Age when the props are struck", "day", default=21.0, above=0)
    drying_age: float = parameter("Age when curing ends", "day", default=7.0, least=0)

    def creep(self, section: Rectangle) -> Array:
        cement = nbr6118_creep.CEMENTS[self.cement]
        return nbr6118_creep.creep_coefficient(self.fck, *self._drying(section), self.loading_age, cement)

    def shrinkage(self, section: Rectangle) -> Array:
        return nbr6118_creep.shrinkage_strain(*self._drying(section), self.drying_age)

    def _drying(self, section: Rectangle) -> tuple[Array, Array, Array]:
        b, h = section.b, section.h
        hfic = nbr6118_creep.fictitious_thickness(b * h, 2 * (b + h), self.humidity)
        return hfic, self.humidity, self.ambient_temperature


class ServiceBeam(StructuralMember):
    """One section of a beam that may sag too far, or crack too wide, under the loads of everyday use."""

    TYPE = "service-beam"
    TITLE = message("Concrete beam in service")
    CHECKS_LEFT_OUT = message("Shear, anchorage and vibration are not checked.")
    SCHEDULED = ("span", "As")
    EXAMPLE: ClassVar = {
        "code": "NBR 6118:2014", "limit_state": "system", "span": 3025, "b": 140, "h": 300, "cover": 30,
        "axis_distance": 40, "As": 240, "bar": 10, "fck": 30, "Mg": 12.2584, "Mq": 2.3536, "Mw": 1.5691,
    }  # fmt: skip
    CHECK = Service
    EFFECT = MOMENT
    STRENGTHS = STRENGTHS
    STATISTICS: ClassVar = service_statistics.statistics(fck=30.0, b=140.0, h=300.0)
    MODES = ("deflection", "crack")
    VALUES: ClassVar = {
        "deflection": Label("Long-term deflection", "mm"),
        "crack_width": Label("Crack width", "mm"),
        "creep_coefficient": Label("Creep coefficient"),
        "shrinkage_strain": Label("Shrinkage strain"),
        "cracking_moment": Label("Cracking moment", "kN·m"),
        "cracked_share": Label("Cracked under the frequent load"),
    }
    NAMES: ClassVar = CONCRETE_NAMES | {
        "limit_state": Symbol("", "Limit state"),
        "deflection_ratio": Symbol("nδ", "Deflection ratio"),
        "deflection_coefficient": Symbol("kδ", "Deflection coefficient"),
        "crack_limit": Symbol("wlim", "Crack limit"),
        "cement": Symbol("", "Cement"),
        "humidity": Symbol("U", "Humidity"),
        "ambient_temperature": Symbol("Tm", "Air temperature"),
        "loading_age": Symbol("t0", "Age at loading"),
        "drying_age": Symbol("ts", "Age at drying"),
        "deflection_error": Symbol("θδ", "Deflection error"),
        "crack_error": Symbol("θwk", "Crack error"),
        "limit_error": Symbol("θlim", "Limit error"),
        "deflection": Symbol("", "Deflection"),
        "crack": Symbol("", "Cracking"),
        "crack_width": Symbol("", "Crack width"),
        "cracked_share": Symbol("", "Cracked share"),
    }

    code: Code = parameter("Standard", default="NBR 6118:2014")
    limit_state: Literal["deflection", "crack", "system"] = parameter(
        "What counts as failure; system is either one", default="system"
    )
    span: float | None = parameter("Span", "mm", default=None, above=0, usual=(300, 40_000))
    section: ServiceSection = part()
    material: AgeingConcrete = part()
    deflection_ratio: float = parameter(
        "Span over the deflection limit", default=250.0, least=1, usual=(100, 2000)
    )
    deflection_coefficient: float = parameter(
        "k of δ = k·M·L²/EI", default=5 / 48, above=0, usual=(0.02, 0.5)
    )
    crack_limit: float = parameter("Limit of the crack width", "mm", default=0.3, above=0, usual=(0.05, 1))

    def refusals(self) -> Iterator[Refusal]:
        for mode in self.modes:
            for name in PARAMETERS_OF[mode]:
                yield Refusal(
                    name,
                    f"this key is missing. The {mode} limit state needs it.",
                    getattr(self, name) is None,
                )
        loading = self.given_loading
        for name, load in loading.nominal.items():
            if name != "dead" and factor_name("psi_1", name) not in self._code_factors():
                key = next((key for key in (name, f"{name}_ratio") if key in self.by_action), "action")
                problem = f"the service combinations have no {name}. Give it as a live load, with its own ψ."
                yield Refusal(key, problem, (load != 0) | (self.action == name))
        if ratios_in(self.by_action):
            acting = self._acting(loading.nominal)
            problem = "it leaves no load in the service combination, so no load reaches the limit. Reduce it."
            most = reduce(np.maximum, (acting[mode] for mode in self.modes))
            yield Refusal(ratios_in(self.by_action)[-1], problem, most <= 0)

    # Both sides

    @property
    def modes(self) -> tuple[str, ...]:
        return MODES_OF[self.limit_state]

    @cached_property
    def creep(self) -> Array:
        return self.material.creep(self.section)

    @cached_property
    def shrinkage(self) -> Array:
        return self.material.shrinkage(self.section)

    # Design side

    @cached_property
    def beam(self) -> Beam:
        section, material = self.section, self.material
        return Beam(
            section.b, section.h, section.d, section.steel_area, material.fck, material.fyk, material.Es
        )

    @cached_property
    def elastic(self) -> Section:
        """The nominal section, with the concrete of the code."""
        beam, concrete = self.beam, self.edition.service_concrete(self.material.fck, self.material.aggregate)
        return Section(beam.b, beam.h, beam.d, beam.As, beam.Es, concrete)

    def _acting(self, loads: Actions) -> dict[str, Array]:
        """The moment in N·mm that each criterion is about. A variable action that helps is absent."""
        loads = {
            action: load if action == "dead" else np.maximum(load, 0.0) for action, load in loads.items()
        }
        return {mode: KNM * M for mode, M in self.edition.service_loads(self.factor, loads).items()}

    def _code_figure(self, mode: str, M: Array) -> Array:
        """The code's deflection or crack width under M; NaN where a parameter it needs is not given."""
        if any(getattr(self, name) is None for name in PARAMETERS_OF[mode]):
            return np.nan
        if mode == "deflection":
            return self.edition.deflection(
                self.elastic, M, self.span, self.deflection_coefficient, self.material.loading_age
            )
        return self.edition.crack_width(self.elastic, M, self.section.bar)

    def _limit(self, mode: str) -> Array:
        return (
            self.crack_limit
            if mode == "crack"
            else (0.0 if self.span is None else self.span) / self.deflection_ratio
        )

    def _allowed(self, mode: str) -> Array:
        symbol = "wadm" if mode == "crack" else "δadm"
        return step(symbol, "Greatest value allowed", self._limit(mode) / self.factor[f"gamma_{mode}"], "mm")

    def _greatest_moment(self, mode: str) -> Array:
        """The greatest moment that passes one check. A first crack may be too wide already: the search
        then closes on the jump at the cracking moment, and the last step keeps it on the passing side."""

        def excess(beam: "ServiceBeam", log_M: Array) -> Array:
            return beam._code_figure(mode, np.exp(log_M)) / beam._allowed(mode) - 1

        return np.exp(solve(excess, self, 1.0, 40.0)) * (1 - 1e-9)

    def reserve(self, loading: Loading) -> Array:
        """By how much all the loads can be multiplied before a service check fails."""
        acting = self._acting(loading.nominal)
        with np.errstate(divide="ignore"):
            reserves = [np.divide(self._greatest_moment(mode), acting[mode]) for mode in self.modes]
        return reduce(np.minimum, reserves)

    def predict(self) -> Array:
        return self._code_figure(self.modes[0], self._acting(self.loading.nominal)[self.modes[0]])

    def required_resistance(self) -> Array:
        """The section's bending resistance for each unit of the load that its service checks allow."""
        allowed = self.reserve(self.loading) * self.loading.total
        return self.edition.nominal_moment(self.beam, self.factor) / KNM / allowed

    def design(self) -> Design:
        acting = self._acting(self.loading.nominal)
        figures = {mode: self._code_figure(mode, M) for mode, M in acting.items()}
        values = {
            "deflection": figures["deflection"],
            "crack_width": figures["crack"],
            "creep_coefficient": self.creep,
            "shrinkage_strain": self.shrinkage,
            "cracking_moment": self.elastic.cracking_moment / KNM,
            **self.loading.values,
        }
        titles, clause = (
            {"deflection": message("Deflection"), "crack": message("Crack width")},
            self.edition.clause,
        )
        service = [
            Requirement(titles[mode], clause(mode), figures[mode], self._allowed(mode), "mm")
            for mode in self.modes
        ]
        resistance = self.edition.bending_resistance(self.beam, self.factor).moment / KNM
        bending = self.loading.design.requirement(message("Bending"), clause("bending"), resistance)
        return Design(values, [*service, bending], self._cautions(acting))

    def _cautions(self, acting: Sample) -> list[Caution]:
        driest, wettest = nbr6118_creep.HUMIDITY_RANGE
        return [
            Caution(
                message(
                    "humidity is outside the {low:g} to {high:g} % that annex A covers.",
                    low=driest,
                    high=wettest,
                ),
                (self.material.humidity < driest) | (self.material.humidity > wettest),
                not_checked=True,
            ),
            Caution(
                "The service moment is more than the section can carry, so the elastic formulas behind β do "
                "not hold: check the moments, the steel and their units.",
                acting[self.modes[-1]] > self.edition.nominal_moment(self.beam, self.factor),
            ),
            Caution(
                "The dead load reverses the moment. The deflection and the cracks in that sense are not "
                "computed. For a cantilever, give the moments that stretch the steel as positive.",
                self.loading.nominal["dead"] < 0,
                not_checked=True,
            ),
            Caution(
                "cover is not less than axis_distance, which puts the bars in the cover: check both.",
                self.section.cover is not None and self.section.cover >= self.section.axis_distance,
            ),
        ]

    # Reality side

    def nominal(self) -> dict[str, Array]:
        nominal = {"fc": self.material.fck, "Es": self.material.Es, "b": self.section.b, "h": self.section.h}
        nominal |= {
            "axis_distance": self.section.axis_distance,
            "As": self.section.steel_area,
            **self.loading.variables,
        }
        nominal |= dict.fromkeys(service_statistics.MODEL_ERRORS, 1.0)
        idle = {
            self._result_name(name)
            for mode, names in VARIABLES_OF.items()
            if mode not in self.modes
            for name in names
        }
        idle -= set(map(self._result_name, self.variables))
        return {name: value for name, value in nominal.items() if name not in idle}

    def default_statistics(self) -> Mapping[str, Variable]:
        return service_statistics.statistics(self.material.fck, self.section.b, self.section.h)

    @cached_property
    def _real_psi(self) -> dict[str, float]:
        return default_factors(Situation.SERVICE) | nbr6118_service.COMBINATION

    def _real(self, x: Sample) -> tuple[Section, dict[str, Array]]:
        """The section as built, and its moments under fixed ψ, whatever the code and `factors` say."""
        Es, b, h, As = (positive(x[name]) for name in ("Es", "b", "h", "As"))
        fc = np.maximum(x["fc"], 1e-12)  # the modulus goes with its root, and must all but vanish too
        concrete = nbr6118_service.concrete(fc, self.material.aggregate, high_strength=self.material.fck > 50)
        section = Section(b, h, positive(h - x["axis_distance"]), As, Es, concrete)
        acting = service_loads(self._real_psi, self.loading.real.actions(x))
        return section, {mode: KNM * M for mode, M in acting.items()}

    def _deflection(self, section: Section, M: Array) -> Array:
        curvature = service_mechanics.curvature(section, M, self.creep)
        return self.deflection_coefficient * self.span**2 * curvature  # type: ignore[operator]

    def _opening(self, section: Section, M: Array) -> Array:
        return service_mechanics.crack_width(section, M, self.section.cover, self.section.bar, self.shrinkage)

    def respond(self, x: Sample) -> dict[str, Array]:
        section, M = self._real(x)
        found = {}
        if "deflection" in self.modes:
            found["deflection"] = self._deflection(section, M["deflection"])
        if "crack" in self.modes:
            cracked = M["crack"] > section.cracking_moment
            found["crack_width"] = np.where(cracked, self._opening(section, M["crack"]), 0.0)
            found["cracked_share"] = cracked
        return found

    def limit_states(self, x: Sample) -> dict[str, Array]:
        section, M = self._real(x)
        g = {}
        if "deflection" in self.modes:
            # As a difference the margin of a stiff beam is flat up to a cliff, where a search loses its way.
            deflection = x["deflection_error"] * self._deflection(section, M["deflection"])
            limit = x["limit_error"] * self._limit("deflection")
            g["deflection"] = np.log(positive(limit) / positive(deflection))
        if "crack" in self.modes:
            # Failure needs both margins to be spent. Each is a share of its own resistance, so that
            # neither hides the other.
            whole = (section.cracking_moment - M["crack"]) / self.elastic.cracking_moment
            narrow = 1 - x["crack_error"] * self._opening(section, M["crack"]) / self.crack_limit
            g["crack"] = np.maximum(whole, narrow)
        return g

    # For the report

    @classmethod
    def specimen(cls, given: dict[str, Any]) -> Self:
        """A deflection or a crack is measured under a load, which must therefore be given."""
        return cls(**given)

    def assumptions(self) -> list[str]:
        return [
            *(service_mechanics.LIMIT_STATES[mode] for mode in self.modes),
            *service_mechanics.ASSUMPTIONS,
            *self.loading.assumptions(),
        ]
