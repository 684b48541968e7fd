"""A member that asks an edition of a standard for its formulas, and never which edition it is."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, cached_property
from typing import Any, ClassVar

from pydantic import ConfigDict

from codes import editions
from codes.checks.edition import Edition
from members.core import symbols
from members.core.errors import InputError, match
from members.core.member import Member
from members.core.record import Parameter, parameter

Code = str | Edition
"""The name of a published edition, or an edition that has been derived in Python."""

_CODES = ("code", "reality")


def reality_parameter() -> Any:
    """Declare `reality`, on a member whose real resistance is some code's curve."""
    return parameter("The code whose curve the real member follows; by default its own", default=None)


class Coded(Member):
    model_config = ConfigDict(arbitrary_types_allowed=True)

    CHECK: ClassVar[type[Edition]]
    """The protocol of `codes.checks` that the member needs. Any edition that has it will do."""
    NAMES: ClassVar = symbols.BUILT_IN

    code: Code = parameter("Standard")

    @cached_property
    def edition(self) -> Any:
        """The `CHECK` under which the member is designed."""
        return _edition(self.code)

    @cached_property
    def real_edition(self) -> Any:
        """The `CHECK` that the real member follows. A draft changes the design, and leaves reality alone."""
        reality = vars(self).get("reality")
        return editions.published(self.edition) if reality is None else _edition(reality)

    @classmethod
    def editions(cls) -> Mapping[str, Edition]:
        return _covering(cls.CHECK)

    @classmethod
    def parameters(cls, given: Mapping[str, Any]) -> dict[str, Parameter]:
        own, choices = super().parameters(given), tuple(cls.editions())
        return own | {key: replace(own[key], types=(), choices=choices) for key in _CODES if key in own}

    @classmethod
    def factors_by_code(cls, given: Mapping[str, Any]) -> Mapping[str, Mapping[str, float]]:
        known, code = dict(cls.editions()), given.get("code")
        if isinstance(code, Edition | type):
            draft = _edition(cls._read_code("code", code))
            known[draft.name] = draft
        return {name: cls._factors_of(edition, given) for name, edition in known.items()}

    @classmethod
    def _factors_of(cls, edition: Edition, given: Mapping[str, Any]) -> Mapping[str, float]:
        return _factors(edition, cls.CHECK)

    def _code_factors(self) -> Mapping[str, float]:
        return self._factors_of(self.edition, vars(self))

    @classmethod
    def read(cls, given: dict[str, Any]) -> dict[str, Any]:
        for key in _CODES:
            if (code := given.get(key)) is not None and not (type(code) is str and code in cls.editions()):
                given = given | {key: cls._read_code(key, code)}
        return super().read(given)

    @classmethod
    def _read_code(cls, key: str, code: Any) -> Code:
        if not isinstance(code, Edition | type):
            return match(str(code), cls.editions(), key)
        if not issubclass(code if isinstance(code, type) else type(code), cls.CHECK):
            example = type(next(iter(cls.editions().values()))).__name__
            raise InputError(
                key, f"{code!r} does not cover this member. Derive it from one such as {example}."
            )
        edition = code() if isinstance(code, type) else code
        return edition.name if cls.editions().get(edition.name) == edition else edition


def _edition(code: Code) -> Edition:
    return editions.by_name()[code] if isinstance(code, str) else code


@cache
def _covering(check: type[Edition]) -> dict[str, Edition]:
    return {name: edition for name, edition in editions.by_name().items() if isinstance(edition, check)}


_factors = cache(lambda edition, check: edition.factors_for(check))
