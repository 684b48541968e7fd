"""A reinforced concrete rectangle in service: deflection and crack width. After J. H. C. Nunes (2022)."""

from collections.abc import Mapping
from functools import cached_property, reduce
from typing import Any, ClassVar, Literal, Self

import numpy as np

from codes import Array
from codes.checks.bending import Beam
from codes.checks.service import Service
from codes.combinations import Actions
from codes.mechanics.elastic_section import Section
from codes.nbr import nbr6118_creep, nbr6118_service
from codes.steps import step
from members.concrete import service_mechanics, service_statistics
from members.concrete.bent_section import MOMENT_LABELS, BentSection
from members.core.coded import Code
from members.core.errors import InputError
from members.core.member import Label, Sample, positive
from members.core.record import parameter
from members.core.stack import solve
from members.core.verification import Caution, Design, Requirement
from members.loading.design import RATIOS
from members.probability.variable import Variable

MODES_OF = {"deflection": ("deflection",), "crack": ("crack",), "system": ("deflection", "crack")}
PARAMETERS_OF = {"deflection": ("span",), "crack": ("cover", "bar")}
VARIABLES_OF = {
    "deflection": ("limit_error", "deflection_error"),
    "crack": ("wind", "wind_error", "crack_error"),
}
KNM = 1e6


class ServiceBeam(BentSection):
    """One section of a beam that may sag too far, or crack too wide, under the loads of everyday use."""

    TYPE = "service-beam"
    TITLE = "Concrete beam in service"
    EXAMPLE: ClassVar = {
        "code": "NBR 6118:2014", "limit_state": "system", "span": 3025, "b": 140, "h": 300, "cover": 30,
        "axis_distance": 40, "As": 240, "bar": 10, "fck": 30, "Mg": 12.2584, "Mq": 2.3536, "Mw": 1.5691,
    }  # fmt: skip
    CHECK = Service
    TURKSTRA = False
    STATISTICS: ClassVar = service_statistics.statistics(fck=30.0, b=140.0, h=300.0)
    MODES = ("deflection", "crack")
    VALUES: ClassVar = {
        "deflection": Label("Long-term deflection", "mm"),
        "crack_width": Label("Crack width", "mm"),
        "creep_coefficient": Label("Creep coefficient"),
        "shrinkage_strain": Label("Shrinkage strain"),
        "cracking_moment": Label("Cracking moment", "kN·m"),
        **MOMENT_LABELS,
        "cracked_share": Label("Cracked under the frequent load"),
    }

    code: Code = parameter("Standard", default="NBR 6118:2014")
    limit_state: Literal["deflection", "crack", "system"] = parameter(
        "What counts as failure; system is either one", default="system"
    )
    span: float | None = parameter("Span", "mm", default=None, above=0, usual=(300, 40_000))
    cover: float | None = parameter("Concrete cover", "mm", default=None, least=0, usual=(10, 150))
    bar: float | None = parameter("Diameter of the bars", "mm", default=None, above=0, usual=(4, 50))
    fyk: float = parameter("Yield strength, for bending", "MPa", default=500.0, above=0, usual=(200, 700))
    Es: float = parameter("Modulus of the steel", "MPa", default=210_000.0, above=0, usual=(150_000, 250_000))
    aggregate: Literal["basalt", "granite", "limestone", "sandstone"] = parameter(
        "Coarse aggregate", default="granite"
    )
    deflection_ratio: float = parameter(
        "Span over the deflection limit", default=250.0, least=1, usual=(100, 2000)
    )
    deflection_coefficient: float = parameter(
        "k of δ = k·M·L²/EI", default=5 / 48, above=0, usual=(0.02, 0.5)
    )
    crack_limit: float = parameter("Limit of the crack width", "mm", default=0.3, above=0, usual=(0.05, 1))
    humidity: float = parameter("Relative humidity", "%", default=80.0, least=0, most=100)
    ambient_temperature: float = parameter("Mean air temperature", "°C", default=25.4, above=-10, most=80)
    cement: Literal["CP I", "CP II", "CP III", "CP IV", "CP V"] = parameter("Cement", default="CP II")
    loading_age: float = parameter("Age when the props are struck", "day", default=21.0, above=0)
    drying_age: float = parameter("Age when curing ends", "day", default=7.0, least=0)

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        for mode in self.modes:
            for name in PARAMETERS_OF[mode]:
                if getattr(self, name) is None:
                    raise InputError(name, f"this key is missing. The {mode} limit state needs it.")
        if self.snow or self.snow_ratio or self.action == "snow":
            key = next(key for key in ("snow", "snow_ratio", "action") if getattr(self, key))
            raise InputError(
                key, "the service combinations have no snow. Give it as a live load, with its own ψ."
            )
        if self.at_limit and not any(self._acting(self.shares())[mode] > 0 for mode in self.modes):
            problem = "it leaves no load in the service combination, so no load reaches the limit. Reduce it."
            raise InputError([name for name in RATIOS if getattr(self, name) is not None][-1], problem)

    # Both sides

    @property
    def modes(self) -> tuple[str, ...]:
        return MODES_OF[self.limit_state]

    @cached_property
    def creep(self) -> Array:
        cement = nbr6118_creep.CEMENTS[self.cement]
        return nbr6118_creep.creep_coefficient(self.fck, *self._drying(), self.loading_age, cement)

    @cached_property
    def shrinkage(self) -> Array:
        return nbr6118_creep.shrinkage_strain(*self._drying(), self.drying_age)

    def _drying(self) -> tuple[Array, Array, Array]:
        hfic = nbr6118_creep.fictitious_thickness(self.b * self.h, 2 * (self.b + self.h), self.humidity)
        return hfic, self.humidity, self.ambient_temperature

    # Design side

    @cached_property
    def section(self) -> Section:
        concrete = self.edition.service_concrete(self.fck, self.aggregate)
        return Section(self.b, self.h, self.d, self.steel_area, self.Es, concrete)

    @property
    def beam(self) -> Beam:
        return Beam(self.b, self.h, self.d, self.steel_area, self.fck, self.fyk, self.Es)

    def _acting(self, loads: Actions) -> dict[str, Array]:
        """The moment in N·mm that each criterion is about."""
        return {mode: KNM * M for mode, M in self.edition.service_loads(self.factor, loads).items()}

    def _code_figure(self, mode: str, M: Array) -> Array:
        """The code's deflection or crack width under M; NaN where a parameter it needs is not given."""
        if any(getattr(self, name) is None for name in PARAMETERS_OF[mode]):
            return np.nan
        if mode == "deflection":
            return self.edition.deflection(
                self.section, M, self.span, self.deflection_coefficient, self.loading_age
            )
        return self.edition.crack_width(self.section, M, self.bar)

    def _limit(self, mode: str) -> Array:
        return self.crack_limit if mode == "crack" else self._or_zero("span") / self.deflection_ratio

    def _allowed(self, mode: str) -> Array:
        symbol = "wadm" if mode == "crack" else "δadm"
        return step(symbol, "Greatest value allowed", self._limit(mode) / self.factor[f"gamma_{mode}"], "mm")

    def _greatest_moment(self, mode: str) -> Array:
        """The greatest moment that passes one check. A first crack may be too wide already: the search
        then closes on the jump at the cracking moment, and the last step keeps it on the passing side."""

        def excess(beam: "ServiceBeam", log_M: Array) -> Array:
            return beam._code_figure(mode, np.exp(log_M)) / beam._allowed(mode) - 1

        return np.exp(solve(excess, self, 1.0, 40.0)) * (1 - 1e-9)

    def reserve(self, loads: Actions) -> Array:
        """By how much all the loads can be multiplied before a service check fails."""
        acting = self._acting(loads)
        with np.errstate(divide="ignore"):
            reserves = [np.divide(self._greatest_moment(mode), acting[mode]) for mode in self.modes]
        return reduce(np.minimum, reserves)

    def predict(self) -> Array:
        return self._code_figure(self.modes[0], self._acting(self.actions)[self.modes[0]])

    def required_resistance(self) -> Array:
        """The section's bending resistance for each unit of the load that its service checks allow."""
        allowed = self.reserve(self.actions) * sum(self.actions.values())
        return self.edition.nominal_moment(self.beam, self.factor) / KNM / allowed

    def design(self) -> Design:
        acting = self._acting(self.actions)
        figures = {mode: self._code_figure(mode, M) for mode, M in acting.items()}
        values = {
            "deflection": figures["deflection"],
            "crack_width": figures["crack"],
            "creep_coefficient": self.creep,
            "shrinkage_strain": self.shrinkage,
            "cracking_moment": self.section.cracking_moment / KNM,
            **self.load_values,
        }
        titles, clause = {"deflection": "Deflection", "crack": "Crack width"}, self.edition.clause
        service = [
            Requirement(titles[mode], clause(mode), figures[mode], self._allowed(mode), "mm")
            for mode in self.modes
        ]
        resistance = self.edition.bending_resistance(self.beam, self.factor).moment / KNM
        bending = Requirement("Bending", clause("bending"), self.combined(), resistance, "kN·m")
        return Design(values, [*service, bending], self._cautions(acting))

    def _cautions(self, acting: Sample) -> list[Caution]:
        driest, wettest = nbr6118_creep.HUMIDITY_RANGE
        return [
            Caution(
                f"humidity is outside the {driest:g} to {wettest:g} % that annex A covers.",
                (self.humidity < driest) | (self.humidity > wettest),
            ),
            Caution(
                "The service moment is more than the section can carry, so the elastic formulas behind β do "
                "not hold: check the moments, the steel and their units.",
                acting[self.modes[-1]] > self.edition.nominal_moment(self.beam, self.factor),
            ),
            Caution(
                "cover is not less than axis_distance, which puts the bars in the cover: check both.",
                self._or_zero("cover") >= self.axis_distance,
            ),
        ]

    # Reality side

    def nominal(self) -> dict[str, Array]:
        nominal = {"fc": self.fck, "Es": self.Es, "b": self.b, "h": self.h}
        nominal |= {"axis_distance": self.axis_distance, "As": self.steel_area, **self.load_variables}
        nominal |= dict.fromkeys(service_statistics.MODEL_ERRORS, 1.0)
        idle = {
            self.own_name(name)
            for mode, names in VARIABLES_OF.items()
            if mode not in self.modes
            for name in names
        }
        idle -= set(map(self.own_name, self.variables))
        return {name: value for name, value in nominal.items() if name not in idle}

    def own_statistics(self) -> Mapping[str, Variable]:
        return service_statistics.statistics(self.fck, self.b, self.h)

    def _real(self, x: Sample) -> tuple[Section, dict[str, Array]]:
        """The section as built, and its moments under fixed ψ, whatever the code and `factors` say."""
        Es, b, h, As = (positive(x[name]) for name in ("Es", "b", "h", "As"))
        fc = np.maximum(x["fc"], 1e-12)  # the modulus goes with its root, and must all but vanish too
        concrete = nbr6118_service.concrete(fc, self.aggregate, high_strength=self.fck > 50)
        section = Section(b, h, positive(h - x["axis_distance"]), As, Es, concrete)
        acting = nbr6118_service.service_loads(nbr6118_service.COMBINATION, self.real_actions(x))
        return section, {mode: KNM * M for mode, M in acting.items()}

    def _deflection(self, section: Section, M: Array) -> Array:
        curvature = service_mechanics.curvature(section, M, self.creep)
        return self.deflection_coefficient * self._or_zero("span") ** 2 * curvature

    def _opening(self, section: Section, M: Array) -> Array:
        return service_mechanics.crack_width(section, M, self.cover, self.bar, self.shrinkage)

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
            whole = (section.cracking_moment - M["crack"]) / self.section.cracking_moment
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
            *self.load_assumptions(),
        ]
