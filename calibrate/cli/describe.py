"""`calibrate describe`."""

import json
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer

from calibrate.cli.console import say, show_table, shown

if TYPE_CHECKING:
    from members.input.parameters import Parameter
    from members.probability.variable import Variable

_STATISTICS = ("Variable", "Unit", "Distribution", "Centre", "Spread", "Source")


def describe(
    member: Annotated[
        str | None, typer.Argument(metavar="[TYPE]", help="A member, or loads. Without it, list the types.")
    ] = None,
) -> None:
    """List a member's parameters, units, factors and statistics, or the load models."""
    from members.core.registry import member_class, member_types
    from members.core.structural import StructuralMember

    if member is None:
        show_table(("Type", "Member"), ((name, member_class(name).TITLE) for name in member_types()))
        say("\nSee one with: calibrate describe TYPE")
        say("See the load models and combinations with: calibrate describe loads")
        return
    if member.strip().casefold() == "loads":
        _loads()
        return
    cls = member_class(member)
    say(f"{cls.TYPE}: {cls.TITLE}")
    own = cls.parameters(cls.EXAMPLE if cls.STATISTICS else {})
    show_table(("Parameter", "Unit", "Default", "Meaning"), _parameters(own), "[member]")
    names, codes = cls.factor_names({}), cls.factors_by_code({})
    rows = ((name, *(factors.get(name) for factors in codes.values())) for name in names)
    show_table(("Factor", *codes), rows, "[factors]")
    example = cls(**cls.EXAMPLE)
    defaults = example.default_statistics()
    if isinstance(example, StructuralMember):
        defaults = example.loading.statistics.defaults(defaults)
    show_table(
        _STATISTICS,
        _statistics(defaults),
        "[variables], for the example below",
    )
    rows = ((name, label.unit, label.description) for name, label in cls.value_labels().items())
    show_table(("Value", "Unit", "Meaning"), rows, "Values in the results")
    say("\nAn example")
    tables = {key: cls.EXAMPLE[key] for key in ("factors", "variables") if key in cls.EXAMPLE}
    given = {"type": cls.TYPE} | {key: value for key, value in cls.EXAMPLE.items() if key not in tables}
    for title, table in ({"member": given} | tables).items():
        say("\n".join((f"\n[{title}]", *(f"{key} = {_toml(value)}" for key, value in table.items()))))


def _loads() -> None:
    from codes.combinations import FOR_CONCRETE, FOR_STEEL
    from members.loading.models import MODELS

    say("loads: what the table [loads] can name. A † marks what was not checked against its publication.")
    for name, model in MODELS.items():
        rows = (row[:1] + row[2:] for row in _statistics(model.variables))
        show_table(_STATISTICS[:1] + _STATISTICS[2:], rows, f'model = "{name}"')
    say("\nWhile another load leads, one with no point_in_time takes its maximum over 5 years (live) or 1.")
    rules = FOR_CONCRETE | {
        f"{name}, steel": each for name, each in FOR_STEEL.items() if each is not FOR_CONCRETE[name]
    }
    names = {name: None for each in rules.values() for name in each.factors}
    rows = ((name, *(each.factors.get(name) for each in rules.values())) for name in names)
    show_table(("Factor", *rules), rows, "combination†")


def _parameters(known: Mapping[str, "Parameter"], prefix: str = "") -> Iterator[tuple[str, ...]]:
    from members.records.record import Record, parameters

    for name, each in sorted(known.items(), key=lambda item: not item[1].required):
        choices = ", ".join(map(_toml, each.choices))
        meaning = (
            f"{each.description}{'; or' if each.numeric else ':'} {choices}" if choices else each.description
        )
        default = (
            "required" if each.required else "" if each.default in (None, "", (), {}) else _toml(each.default)
        )
        yield prefix + name, each.unit, default, meaning
        for kind in (inner for outer in each.types for inner in (outer, *get_args(outer))):
            if isinstance(kind, type) and issubclass(kind, Record):
                yield from _parameters(parameters(kind), f"{prefix}{name}.")


def _statistics(variables: Mapping[str, "Variable"]) -> Iterator[tuple[Any, ...]]:
    def stated(variable: Any, *fields: str) -> str:
        values = {field: getattr(variable, field) for field in fields}
        return ", ".join(f"{field} {shown(float(x))}" for field, x in values.items() if x is not None)

    for name, own in variables.items():
        for title, each in ((name, own), (f"{name}.point_in_time", own.point_in_time)):
            if each:
                family = "constant" if each.cov == 0 else each.distribution
                spread = "" if each.cov == 0 else stated(each, "cov", "std", "lower", "upper")
                period = f", {each.years:g}-year maximum" if each.years else ""
                centre = stated(each, "mean", "bias", "fractile")
                yield title, own.unit, f"{family}{period}", centre, spread, each.source


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{key} = {_toml(each)}' for key, each in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    return f"{value:.12g}" if isinstance(value, float) else json.dumps(value, ensure_ascii=False, default=str)
