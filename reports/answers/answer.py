"""What each analysis contributes to a report."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.render.document import Block, Fact, Listing, Page, Text


@dataclass(frozen=True, kw_only=True)
class Answer:
    """The first sheet shows these in order, with the warnings after the first figure of `main`."""

    sentence: str
    verdict: Text | None = None
    """A `banner`."""
    facts: Sequence[Fact] = ()
    main: Sequence[Block] = ()
    """The main chart, and any short table that belongs beside it."""
    details: Sequence[Block] = ()
    """Further charts and tables, for the second sheet."""
    sheets: Sequence[Page | Listing] = ()
    method: Sequence[str] = ()
    """Sentences on how the answer was reached."""
