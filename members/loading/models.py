"""Load models: the statistics of each action over its nominal value, whatever member it bears on."""

from dataclasses import dataclass, replace

from members.probability.marginal import Family
from members.probability.variable import Variable, constant
from reports.records.message import joined, message

STATED_YEARS = 50.0
"""The period of every maximum here."""


@dataclass(frozen=True)
class LoadModel:
    """A variable action is a maximum. With no `point_in_time`, its maximum over a renewal accompanies."""

    name: str
    variables: dict[str, Variable]
    """The actions that it knows, their time-invariant errors such as `wind_error`, and `load_error`."""
    unchecked: str = ""
    """What was not checked against the publication."""


def _model(name: str, source: str, unchecked: str = "", **variables: Variable) -> LoadModel:
    """A model whose variables come from this source, unless they name their own."""

    def credited(variable: Variable) -> Variable:
        companion = variable.point_in_time and credited(variable.point_in_time)
        return replace(variable, source=variable.source or source, point_in_time=companion)

    return LoadModel(name, {key: credited(each) for key, each in variables.items()}, unchecked)


def _maximum(family: Family, bias: float, cov: float, companion: Variable | None = None) -> Variable:
    return Variable(family, bias, cov, years=STATED_YEARS, point_in_time=companion)


_NUNES = message("Santiago et al. (2020), as tabulated by Nunes (2022)")
_NUNES_UNCHECKED = joined([_NUNES, "†"], "")

SANTIAGO = _model(
    "Santiago 2020",
    _NUNES,
    message("the statistics of a load while another leads"),
    dead=Variable("normal", 1.06, 0.12),
    live=_maximum("gumbel", 1.0, 0.40, Variable("gamma", 0.25, 0.55, source=_NUNES_UNCHECKED)),
    wind=_maximum("gumbel", 0.90, 0.34, Variable("gumbel", 0.33, 0.47, source=_NUNES_UNCHECKED)),
    load_error=Variable("lognormal", 1.0, 0.05, source=message("As compiled by Pires (2023)")),
)
ELLINGWOOD = _model(
    "Ellingwood 1980",
    message("Ellingwood, Galambos, MacGregor and Cornell (1980)†"),
    message("all its figures. Its nominal wind and snow are those of that time"),
    dead=Variable("normal", 1.05, 0.10),
    live=_maximum("gumbel", 1.0, 0.25, Variable("gamma", 0.24, 0.60)),
    wind=_maximum("gumbel", 0.78, 0.37, Variable("gumbel", 0.33, 0.59)),
    snow=_maximum("frechet", 0.82, 0.26, Variable("lognormal", 0.20, 0.73)),
    load_error=constant(),
)
EUROCODE = _model(
    "Eurocode 2021",
    message("CEN/TC 250/SC 10 ad-hoc group (2021), as given by Köhler's JCSS CodeCal 2.0"),
    dead=Variable("normal", 1.0, 0.10),
    live=_maximum("gumbel", 1 / 1.35, 0.26),
    live_error=Variable("lognormal", 1.0, 0.10),
    wind=_maximum("gumbel", 1 / 1.0834, 0.14),
    wind_error=Variable("lognormal", 0.97, 0.26),
    snow=_maximum("gumbel", 1 / 0.8208, 0.20),
    snow_error=Variable("lognormal", 0.81, 0.26),
    load_error=Variable("lognormal", 1.0, 0.10),
)

MODELS = {each.name: each for each in (SANTIAGO, ELLINGWOOD, EUROCODE)}
