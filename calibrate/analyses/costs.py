"""What a design costs its owner and society, over an unending series of renewals (Rackwitz 2000).

A structure is rebuilt when it fails, and when it is obsolete. With C its cost, A that of demolition and H
that of a failure, the expected cost is C + (C + A)·ω/interest + (C + H)·pf/interest, for a yearly pf.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from scipy.special import log_ndtr, ndtr

from codes import Array
from codes.combinations import Situation
from members.core.member import Member
from members.core.structural import StructuralMember
from members.expression import Expression
from members.input.errors import InputError, suggest
from members.input.formula import CONSTANTS, parse
from members.input.parameters import Parameter, parameter
from members.loading.actions import actions
from members.records.record import Record, assign
from reports.records.message import message


class LifeSafety(Record):
    value: float = parameter("What society is willing to pay to save one life", above=0)
    fatalities: float = parameter("Expected deaths in a failure", above=0)
    interest: float = parameter("Society's yearly rate of interest", above=0, most=1)


class Sums(NamedTuple):
    """C, H and A of some designs."""

    construction: Array
    failure: Array
    demolition: Array


@dataclass(frozen=True)
class Costs:
    formulas: dict[str, str]
    """The formula of each of the `Sums`."""
    interest: float
    obsolescence: float
    fires: float | None
    life_safety: LifeSafety | None

    @classmethod
    def read(
        cls, sums: Sums, interest: Any, obsolescence: Any, fires: Any, life_safety: Mapping[str, Any] | None
    ) -> Self:
        if not isinstance(life_safety, Mapping | None):
            raise InputError("life_safety", "it must be a table. Give value, fatalities and interest.")
        try:
            society = None if life_safety is None else LifeSafety(**life_safety)
        except InputError as error:
            raise error.under("life_safety") from None
        return cls(
            {key: _formula(key, given) for key, given in sums._asdict().items()},
            Parameter("interest", above=0, most=1).read(interest),
            Parameter("obsolescence", least=0, most=1).read(obsolescence),
            Parameter("fires", above=0, most=1).read(fires),
            society,
        )

    def sums(self, member: Member, size: int) -> Sums:
        """The costs of a stack. The formulas may name its parameters, factors, values and variables."""
        given = {name: getattr(member, name, None) for name in member.parameters(member.given())}
        values = member.nominal() | member.design().values | member.factor | _numbers(given)
        known, found = _numbers(values) | CONSTANTS, []
        for key, text in self.formulas.items():
            if unknown := [name for name in parse(text).names if name not in known]:
                problem = f"{unknown[0]!r} is no number of this member. {suggest(unknown[0], known)}"
                raise InputError(f"cost.{key}", problem)
            found.append(np.broadcast_to(parse(text)(known), size))
            if np.any(found[-1] < 0):
                raise InputError(
                    f"cost.{key}", "it is below zero within the range searched. Check the formula."
                )
        return Sums(*found)

    def mentioned_in(self, member: Member) -> Member:
        """The member with the cost formulas among its own, so that its check does not call a price unused."""
        if not isinstance(member, Expression):
            return member
        return assign(
            member, {"limit_state": member.modes | {f"cost.{k}": x for k, x in self.formulas.items()}}
        )

    def years(self, member: Member) -> float:
        """The period of the member's β, if a yearly probability follows from it."""
        if member.design_situation is Situation.FIRE:
            if self.fires is None:
                problem = (
                    "β is conditional on a fire, and costs run by the year. Give the severe fires a year."
                )
                raise InputError("cost.fires", problem)
            return 0.0
        if self.fires is not None:
            raise InputError("cost.fires", "this member is not in a fire. Remove it.")
        period, shortest = member.reference_period, actions()["live"].renewal
        shared_loads = isinstance(member, StructuralMember)
        if period == 1 or (period == shortest and shared_loads):
            return period
        problem = "costs run by the year, so β must too. Write years = 1, with load statistics to match."
        if shared_loads:
            problem += (
                f" Under a live load, which is renewed every {shortest:g} years, write years = {shortest:g}."
            )
        raise InputError("years", problem)

    def yearly(self, beta: Array, years: float) -> Array:
        """The probability of failure in a year."""
        return self.fires * ndtr(-beta) if self.fires else -np.expm1(log_ndtr(beta) / years)

    def expected(self, sums: Sums, pf: Array) -> Array:
        C, H, A = sums
        return C + ((C + A) * self.obsolescence + (C + H) * pf) / self.interest

    def to_society(self, sums: Sums, pf: Array) -> Array:
        """The cost by the life quality index.

        It is least where −dpf/dp = (dC/dp)·(interest + ω)/(value·fatalities).
        """
        lives = self.life_safety
        assert lives
        return sums.construction * (lives.interest + self.obsolescence) + lives.value * lives.fatalities * pf

    def assumptions(self, years: float) -> list[str]:
        C, H, A = self.formulas.values()
        found: list[str] = [
            message(
                "Building costs C = {C}, a failure H = {H} beyond rebuilding, and demolition A = {A}. The "
                "yearly rate of interest is {interest:g}, and of obsolescence ω = {obsolescence:g}.",
                C=C,
                H=H,
                A=A,
                interest=self.interest,
                obsolescence=self.obsolescence,
            )
        ]
        if self.life_safety:
            lives = message(
                "A failure takes {fatalities:g} lives, society is willing to pay "
                "{value:,.10g} to save one, and its rate of interest is {interest:g}.",
                **self.life_safety.given(),
            )
            found.append(lives)
        if self.fires:
            found.append(
                message(
                    "The yearly pf is that in a fire, times {fires:g} severe fires a year.", fires=self.fires
                )
            )
        elif years != 1:
            found.append(
                message(
                    "The yearly pf is the constant one that adds up to the pf of {years:g} years.",
                    years=float(years),
                )
            )
        return found


def _formula(key: str, given: Any) -> str:
    try:
        text = given if isinstance(given, str) else f"{Parameter('', least=0).read(given):.15g}"
        parse(text)
    except InputError as error:
        raise error.under(key) from None
    return text


def _numbers(values: Mapping[str, Any]) -> dict[str, Array]:
    return {
        name: value
        for name, value in values.items()
        if isinstance(value, int | float | np.ndarray | np.number) and np.asarray(value).dtype.kind in "fiu"
    }
