"""A sentence for the user, which remembers how it was made so that a report can translate it.

A message is its English text, and serves wherever a string does. Babel extracts the first argument of
`message` and the first two of `counted`, so each is written out in the call, and never as an f-string.

>>> message("{name} stops at {most:g} mm.", name="cover", most=80.0)
'cover stops at 80 mm.'
"""

import re
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any, Self

_PLACE = re.compile(r"\{\w+(![rs])?(:[-+ z,_]*(\.\d\d?)?[a-z%]?)?\}")
"""A place that a stored template may have. It reads no attribute of its value, and pads it to no width."""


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

    def record(self) -> dict[str, Any]:
        """The message as plain data, from which `restored` makes it again."""
        values = {name: _recorded(value) for name, value in self.values.items()}
        plural = {"plural": self.plural} if self.plural else {}
        return {"template": self.template, **plural, "values": values}


def message(template: str, /, **values: Any) -> Message:
    """A sentence or a name, with a named place for each value."""
    return Message(template, values)


def counted(one: str, many: str, n: int, /, **values: Any) -> Message:
    """A message whose wording depends on the count `n`, which is also one of its values."""
    return Message(one, {"n": n, **values}, many)


def joined(parts: Iterable[Any], separator: str = " ") -> Message:
    """Several messages, names or numbers as one message. Each part is translated on its own.

    Parts with a space between them are sentences, so a plain text among them is its own message, as that
    of a `Caution` is. With any other separator a plain text may be a user's name, and is never translated.
    """
    if separator == " ":
        parts = [message(part) if type(part) is str else part for part in parts]
    values = {f"part{number}": part for number, part in enumerate(parts) if part != ""}
    return Message(separator.join(f"{{{name}}}" for name in values), values)


def restored(text: str, record: Any) -> str:
    """The message of a stored `record`. The English `text` stands if the record does not give just that."""
    try:
        rebuilt = _rebuilt(record, len(text))
    except (AttributeError, LookupError, TypeError, ValueError):
        return text
    return rebuilt if rebuilt == text else text


def _recorded(value: Any) -> Any:
    if isinstance(value, Message):
        return value.record()
    if isinstance(value, Real) and not isinstance(value, bool):  # NumPy's numbers too
        return int(value) if isinstance(value, Integral) else float(value)
    return str(value)


def _rebuilt(record: Any, longest: int) -> Message:
    template, plural = record["template"], record.get("plural", "")
    values = {
        name: _rebuilt(value, longest) if isinstance(value, dict) else value
        for name, value in record["values"].items()
    }
    if values and "{" in _PLACE.sub("", template + plural).replace("{{", ""):
        raise ValueError("The template has a place that no message has.")
    rebuilt = Message(template, values, plural)
    if len(rebuilt) > longest:
        raise ValueError("The message is longer than its text.")
    return rebuilt
