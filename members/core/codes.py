"""From a member's `code`, `reality` and `cold_code` to the editions that they stand for."""

from collections.abc import Mapping
from functools import cache
from inspect import isabstract
from typing import Any

from codes import editions
from codes.checks.edition import Edition
from codes.checks.fire import InFire
from codes.combinations import RELIEVING, Combination, Situation
from members.input.errors import InputError, match
from members.input.parameters import parameter
from members.loading.actions import default_factors
from members.loading.effect import LoadEffect

Code = str | Edition
"""The name of a published edition, or an edition that has been derived in Python."""


def reality_parameter() -> Any:
    """Declare `reality`, on a member whose real resistance is some code's curve."""
    return parameter("The code whose curve the real member follows; by default its own", default=None)


def cold_code_parameter() -> Any:
    """Declare `cold_code`, on a member that can be in a fire."""
    return parameter("The code of the cold design; by default the fire code's own", default=None)


@cache
def covering(check: type[Edition]) -> dict[str, Any]:
    """The registered editions that have a check. A check that is a whole edition itself is among them."""
    whole = hasattr(check, "combination") and not isabstract(check)
    own = {check.name: check()} if whole else {}
    return own | {name: edition for name, edition in editions.by_name().items() if isinstance(edition, check)}


@cache
def cold_codes(check: type[Edition]) -> list[str]:
    """The editions that can design, at room temperature, a member that has this check in fire."""
    fire = next(each for each in covering(check).values() if isinstance(each, InFire))
    return [name for name, edition in editions.by_name().items() if fire.pairs_with(edition)]


def read_code(check: type[Edition], key: str, code: Any) -> Code:
    """A name in its proper spelling, or a draft. The `key` is "code" or "reality"."""
    known = covering(check)
    if not isinstance(code, Edition | type):
        return match(str(code), known, key)
    if not issubclass(code if isinstance(code, type) else type(code), check):
        example = type(next(iter(known.values()))) if known else check
        raise InputError(
            key, f"{code!r} does not cover this member. Derive it from one such as {example.__name__}."
        )
    edition = code() if isinstance(code, type) else code
    return edition.name if known.get(edition.name) == edition else edition


def read_cold_code(check: type[Edition], code: Any) -> Code:
    edition = code() if isinstance(code, type) and issubclass(code, Edition) else code
    if isinstance(edition, Edition) and editions.published(edition).name in cold_codes(check):
        return edition
    return match(str(code), cold_codes(check), "cold_code")


def edition_of(check: type[Edition], code: Code, cold_code: Code | None = None) -> Any:
    """The edition of a code that has been read. One for fire is paired with any `cold_code`."""
    edition: Any = covering(check)[code] if isinstance(code, str) else code
    if cold_code is None or edition.situation_of(check) is not Situation.FIRE:
        return edition
    cold = editions.by_name()[cold_code] if isinstance(cold_code, str) else cold_code
    return edition.with_cold(cold)


def combination_of(edition: Edition, effect: LoadEffect, loads: Any) -> Combination:
    """The rule that the table `loads` names, whether it has been read or not; or else the edition's rule."""
    name = loads.get("combination") if isinstance(loads, Mapping) else getattr(loads, "combination", None)
    if name is not None:
        return effect.combinations[match(str(name), effect.combinations, "loads.combination")]
    if not hasattr(edition, "combination"):
        raise InputError("code", f"{edition.name} has no rule for its loads. Give its class a combination.")
    return edition.combination


@cache
def factors_of(edition: Edition, check: type[Edition], combination: Combination) -> Mapping[str, float]:
    """All the partial factors of a check under an edition: those of the materials, and those of the loads."""
    stated = {**edition.factors_for(check), **combination.factors}
    defaults = {RELIEVING: combination.relieving} | default_factors(edition.situation_of(check))
    return stated | {name: value for name, value in defaults.items() if name not in stated}
