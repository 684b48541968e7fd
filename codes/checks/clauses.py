"""References to a standard, as messages that a report can translate. A bare number needs no message."""

from typing import Self

from reports.records.message import Message, joined, message


class Clause(Message):
    """A place in an edition, as in "NBR 8800:2008, 5.3.2". The `number` may be empty."""

    edition: str
    number: str

    @classmethod
    def of(cls, edition: str, number: str) -> Self:
        text = joined([edition, number], ", ")
        clause = cls(text.template, text.values)
        clause.edition, clause.number = edition, number
        return clause


def table(number: str) -> Message:
    return message("table {number}", number=number)


def annex(letter: str) -> Message:
    return message("annex {letter}", letter=letter)


def both(first: str, second: str) -> Message:
    return message("{first} and {second}", first=first, second=second)
