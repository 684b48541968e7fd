"""A sentence for the user, which remembers how it was made so that a report can translate it.

A message is its English text, and serves wherever a string does. Babel extracts the first argument of
`message` and the first two of `counted`, so each is written out in the call, and never as an f-string.

>>> message("{name} stops at {most:g} mm.", name="cover", most=80.0)
'cover stops at 80 mm.'
"""

from collections.abc import Iterable, Mapping
from typing import Any, Self


class Message(str):
    """English text with its `template` and the `values` that fill its places. A value may be a message."""

    template: str
    plural: str
    """The template for a count other than one, if the message counts. The count is the value `n`."""
    values: Mapping[str, Any]

    def __new__(cls, template: str, values: Mapping[str, Any], plural: str = "") -> Self:
        wording = plural if plural and values["n"] != 1 else template
        self = super().__new__(cls, wording.format(**values) if values else wording)
        self.template, self.plural, self.values = template, plural, values
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Message, (self.template, self.values, self.plural)


def message(template: str, /, **values: Any) -> Message:
    """A sentence or a name, with a named place for each value."""
    return Message(template, values)


def counted(one: str, many: str, n: int, /, **values: Any) -> Message:
    """A message whose wording depends on the count `n`, which is also one of its values."""
    return Message(one, {"n": n, **values}, many)


def joined(parts: Iterable[Any], separator: str = " ") -> Message:
    """Several messages, names or numbers as one message. Each part is translated on its own."""
    values = {f"part{number}": part for number, part in enumerate(parts) if part != ""}
    return Message(separator.join(f"{{{name}}}" for name in values), values)
