"""The study's keys and numbers in a reader's words."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from reports.language import number, say, spoken
from reports.records.message import message
from reports.records.results import AS_WRITTEN, ENGLISH, NO_LABEL, Case, GroupSummary, Mode, Results
from reports.render.document import Cell, OfBeta, Value
from reports.render.text import caption, number_format, shown

INDEX = "0.00"
"""The number format of β, of a utilisation and of a share."""
ROW = "row"
"""The key that stands for the rows of a table."""
CHANGE = "+0.0%;-0.0%;0.0%"

_GREEK = {"alpha": "α", "delta": "δ", "gamma": "γ", "phi": "φ", "psi": "ψ", "theta": "θ", "xi": "ξ"}
_SHORT_WORDS = {"age", "bar", "tie", "top", "web"}
_FIELDS = {
    "bias": message("Bias of {variable}"),
    "cov": message("CoV of {variable}"),
    "mean": message("Mean of {variable}"),
    "nominal": message("Nominal value of {variable}"),
    "std": message("Deviation of {variable}"),
}
_LOCAL_SYMBOLS = (message("Am"), message("dp"), message("ttab"))
_SORTINGS = {ROW: message("Row"), "group": message("Group")}
_LONGEST_HEADING, _LONGEST_SETTING = 40, 20


def title(key: str) -> str:
    """A key that has no name: `load_ratio` is "Load ratio" and `gamma_g` is "γg", while `fck` stays."""
    if greek := re.match(f"({'|'.join(_GREEK)})(?![a-z])_?", key):
        return _GREEK[greek[1]] + key[greek.end() :].replace("_", ",").replace(".", " ")
    first, *rest = key.split("_")
    return " ".join([first.capitalize() if _is_word(key) else first, *rest]).replace(".", " ")


def _is_word(key: str) -> bool:
    first = key.partition("_")[0]
    return first in _SHORT_WORDS or bool(re.match(r"[a-z]{4}(?![a-z]*[A-Z])", first))


def local_symbol(symbol: str) -> str:
    """A symbol of a member as the engineers of the report's language write it."""
    return say(symbol) if symbol in _LOCAL_SYMBOLS else symbol


def factor_format(values: Sequence[float | None]) -> str:
    exact = all(value is None or abs(value - round(value, 2)) < 1e-9 for value in values)
    return "0.00" if exact else "0.000"


def inline(heading: str) -> str:
    """A heading as it reads inside a sentence."""
    first = re.match(r"[A-ZÀ-Þ][a-zß-ÿ]+", heading)
    word = first and (len(first[0]) > 3 or first[0].lower() in _SHORT_WORDS or not first[0].isascii())
    return heading[0].lower() + heading[1:] if word else heading


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def paragraph(*sentences: str) -> str:
    """The sentences that are not empty, as one text."""
    return " ".join(filter(None, sentences))


def comma(parts: Sequence[str]) -> str:
    """What parts these items: a semicolon, where a comma would be taken for a decimal mark."""
    return "; " if spoken().decimal == "," and any(re.search(r"\d,\d|=", each) for each in parts) else ", "


def listed(names: Sequence[str], most: int = 5) -> str:
    """The names as "a, b and c", or the first few and how many more there are."""
    shown = [caption(name, 80) for name in names[:most]]
    if len(names) > most:
        shown.append(say("{n} more", n=len(names) - most))
    *first, last = shown or [""]
    return say("{first} and {last}", first=comma(first).join(first), last=last) if first else last


def span(low: str, high: str) -> str:
    return low if low == high else say("{low} to {high}", low=low, high=high)


def some_of(n: int, total: int) -> str:
    """A note for what shows `n` of the cases, unless that is all of them."""
    return say("These are {n} of the {total} cases.", n=n, total=total) if n < total else ""


def group(summary: GroupSummary) -> str:
    """Its name, and what its member is."""
    member = say(summary.title)
    return f"{summary.name}: {inline(member)}" if summary.name else member


def given(key: str, case: Case, summary: GroupSummary) -> Any:
    """A parameter or a value of one case, wherever the results hold it; or None."""
    for table in (case.values, case.inputs):
        if table.get(key) is not None:
            return table[key]
    return None if key in case.inputs else next((x.value for x in summary.parameters if x.name == key), None)


def section(case: Case, summary: GroupSummary) -> str:
    """The name of the case's section, or else its sizes in mm."""
    shape = given("section", case, summary)
    if isinstance(shape, dict):
        plates = (case.inputs.get(f"section.{key}", shape.get(key)) for key in ("d", "bf", "tf", "tw"))
        return shape.get("name") or " × ".join(map(shown, plates))
    if shape or summary.type == "expression":
        return shape if isinstance(shape, str) else ""
    sizes = [given(key, case, summary) for key in ("b", "h")]
    return "" if None in sizes else " × ".join(map(shown, sizes))


def chance(pf: float) -> str:
    """A probability inside a sentence."""
    if pf >= 0.01:
        return f"{number(100 * pf, '.3g')} %"
    mantissa, exponent = number(pf, ".1e").split("e")
    return f"{mantissa} × 10{str(int(exponent)).translate(str.maketrans('-0123456789', '⁻⁰¹²³⁴⁵⁶⁷⁸⁹'))}"


def against(what: str, x: str, by: str = "") -> str:
    """The title of a chart."""
    return (
        say("{what} against {x}, by {by}", what=what, x=x, by=by)
        if by
        else say("{what} against {x}", what=what, x=x)
    )


def scenario(name: str) -> str:
    return say("As written") if name == AS_WRITTEN else name


def level(label: Value) -> Value:
    """A value of one of the user's labels."""
    return say("(none)") if label in (None, "", NO_LABEL) else label


def _is_setting(part: str, given: Any) -> bool:
    """Whether a part of a case's name states an input. "wind = WX" names a load case, and not its force."""
    _, equals, text = part.partition(" = ")
    if isinstance(given, str | bool):
        return bool(equals)
    return isinstance(given, int | float) and bool(re.match(r"[-+]?\.?\d", text))


def _row(name: str) -> str:
    """A row of a table that has no name is called after its number."""
    numbered = re.fullmatch(r"row (\d+)", name)
    return say("row {number}", number=numbered[1]) if numbered else name


def family(distribution: str) -> str:
    return capital(say(distribution))


def value(raw: Any) -> Value:
    """Anything that a study or a member can hold, as one cell's value."""
    if isinstance(raw, dict):
        pairs = [f"{key} = {_nested(each)}" for key, each in raw.items() if each is not None]
        return comma(pairs).join(pairs)
    if isinstance(raw, list | tuple):
        return "; ".join(map(_nested, raw))
    return raw if raw is None or isinstance(raw, str | int | float) else str(raw)


def _nested(raw: Any) -> str:
    return f"({value(raw)})" if isinstance(raw, dict | list | tuple) else shown(value(raw))


def number_cell(raw: Any) -> Cell:
    """A cell formatted for its own size, for a column of unlike quantities."""
    return Cell(value(raw), number_format([value(raw)]))


def index(result: Case | Mode) -> Cell:
    """β, or the bound that stands for it: still a number, but shown with its sign of inequality."""
    if result.beta is None and result.beta_bound is not None:
        return Cell(result.beta_bound, '"> "0.00' if result.beta_bound > 0 else '"< "0.00;"< -"0.00')
    return Cell(result.beta, INDEX)


def keys(mappings: Iterable[dict[str, Any]]) -> list[str]:
    """Every key of the mappings, in the order met."""
    merged: dict[str, Any] = {}
    for mapping in mappings:
        merged.update(mapping)
    return list(merged)


def _agreed_names(groups: Sequence[GroupSummary]) -> dict[str, tuple[str, str]]:
    """The symbol and the name of each key that all the groups which have it name alike.

    A load that is a moment in some groups and a force in others has the name of the force, as "Dead load".
    """
    given = {(key, *named) for each in groups for key, named in each.names.items()}
    moments = {
        (key, *each.names[key]) for each in groups for key in each.names if each.units.get(key) == "kN·m"
    }
    forces = {(key, symbol) for key, symbol, _ in given - moments}
    given -= {named for named in moments if named[:2] in forces}
    unnamed = {x.name for each in groups for x in each.parameters if x.name not in each.names}
    unnamed |= {x.name for each in groups for x in each.variables if x.name not in each.names}
    meanings = Counter(key for key, _, _ in given)
    return {key: (symbol, name) for key, symbol, name in given if meanings[key] == 1 and key not in unnamed}


class Names:
    """The symbols, names, units and descriptions that the members gave, or that one `group` gave. A key
    with none, or with two meanings, is written as the user's own."""

    def __init__(self, results: Results, group: GroupSummary | None = None) -> None:
        groups = [group] if group else results.groups[::-1]
        self.units = {key: unit for each in groups for key, unit in each.units.items()}
        self.choices = {each.name: each.choices for each in groups}
        self._descriptions = {key: text for each in groups for key, text in each.descriptions.items()}
        self._factors = {factor.name for each in groups for factor in each.factors}
        self._titles = {each.title for each in groups}
        self._results = results
        tables = (x.value for each in groups for x in each.parameters if isinstance(x.value, dict))
        self._users = {name for table in tables for name in table}
        """Names that the study gave, such as those of the bars of a truss."""
        self._names = _agreed_names(groups)
        self._added: dict[str, str] = {}
        """The figures that the analysis adds to the member's."""
        if key := results.parameter:
            self.units |= dict.fromkeys((f"{key}_reported", "life_safety_limit"), self.units.get(key, ""))
            self._added = {name: say(text) for name, text in results.presentation.value_names.items()}
            self._added[f"{key}_reported"] = say(results.presentation.reported_name, what=self.name(key))

    @cached_property
    def _shares(self) -> dict[str, str]:
        """Each mode, by the key of its share of the failures."""
        return {
            f"{mode}_share": mode
            for case in self._results.pick(range(min(1, self._results.size)))
            for mode in case.modes
        }

    # Keys

    def symbol(self, key: str) -> str:
        return local_symbol(self._names.get(key, ("", ""))[0])

    def meaning(self, key: str) -> str:
        """The name that the member gave, if it gave one."""
        return say(self._names.get(key, ("", ""))[1])

    def name(self, key: str) -> str:
        """As it starts a sentence. A factor goes by its symbol, and `gamma_Q:wind` is "γQ (wind)"."""
        if key in _SORTINGS:
            return say(_SORTINGS[key])
        if mode := self._shares.get(key):
            return say("{mode} share", mode=self.name(mode))
        stem, _, option = key.partition(":")
        variable, _, field = key.partition(".")
        if option and stem in self._factors:
            return f"{self.name(stem)} ({option})"
        if field in _FIELDS:
            return say(_FIELDS[field], variable=self.symbol(variable) or self.inline(variable))
        return (self.symbol(key) if key in self._factors else self.meaning(key)) or title(key)

    def inline(self, key: str) -> str:
        return inline(self.name(key))

    def title(self, key: str) -> str:
        """The name with its symbol. Correlated variables, "fc + fy", have their symbols alone."""
        if " + " in key:
            return " + ".join(self.symbol(each) or self.name(each) for each in key.split(" + "))
        return " ".join(dict.fromkeys(filter(None, (self.name(key), self.symbol(key)))))

    def heading(self, key: str, name: str = "") -> str:
        unit = self.unit(key)
        heading = (name or self.title(key)) + (f" [{unit}]" if unit else "")
        return OfBeta(heading) if key in self._added and key.endswith("_beta") else heading

    def unit(self, key: str) -> str:
        return say(self.units.get(key, ""))

    def description(self, key: str) -> str:
        if mode := self._shares.get(key):
            return say("Share of failures: {mode}", mode=self.inline(mode))
        return self._added.get(key) or say(self._descriptions.get(key, "")) or self.title(key)

    def described(self, key: str) -> str:
        """A heading for one of the member's figures: its description, if short, unless it has a symbol."""
        text = self.description(key)
        named = self.meaning(key) or spoken().tag == ENGLISH
        return self.title(key) if self.symbol(key) or (named and len(text) > _LONGEST_HEADING) else text

    def check(self, name: str) -> str:
        """A check is named in words, or after an element of a truss."""
        told = name if name in self._names or name in self._users else say(name)
        return self.name(name) if told == name else told

    # Values

    def value(self, raw: Any) -> Value:
        """An input or a figure, which may be a word of the member's."""
        if not isinstance(raw, str) or raw in self._users:
            return value(raw)
        return inline(self.meaning(raw)) if raw in self._names and not self.symbol(raw) else say(raw)

    def option(self, key: str, raw: Any) -> Any:
        """A value of `key`. Only the member's own parameters have words to translate."""
        return self.value(raw) if key in self._names else value(raw)

    def amount(self, key: str, raw: Any) -> str:
        unit = self.unit(key) if isinstance(raw, int | float) else ""
        text = shown(self.option(key, raw)) or say("none")
        return f"{text} {unit}".strip()

    def setting(self, key: str, raw: Any) -> str:
        """By its symbol, if the key is one or its name is long. A standard's name speaks for itself."""
        name = self.inline(key)
        brief = (not _is_word(key) or len(name) > _LONGEST_SETTING) and self.symbol(key)
        said = self.amount(key, raw)
        return said if key == "code" and key in self._names else f"{brief or name} = {said}"

    def factors(self, values: Mapping[str, float]) -> str:
        format = factor_format(list(values.values()))
        return listed([f"{self.name(key)} = {shown(value, format)}" for key, value in values.items()], 8)

    # Cases

    def place(self, case: Case) -> str:
        """The case's name, and its group's if it has one."""
        return f"{self.case(case)} ({case.group})" if case.group else self.case(case)

    def member(self, case: Case) -> str:
        """The name of the case's member. One that was sized with no table is called after its inputs."""
        return self.case(case) if case.member == case.name else _row(case.member)

    def stored(self, case: Case) -> str:
        """The case's name as in `cases.csv`, unless it is alone and called after its member."""
        return say(case.name) if case.name in self._titles else case.name

    def case(self, case: Case) -> str:
        """The case's name, in words and with units where it was made from its inputs."""
        named = [(part, part.partition(" = ")[0]) for part in case.name.split(", ")]
        made = {key for part, key in named if _is_setting(part, case.inputs.get(key))}
        parts = [self.setting(key, case.inputs[key]) if key in made else _row(part) for part, key in named]
        return comma(parts).join(parts) if made else _row(self.stored(case))

    def shown(self, group: GroupSummary, cases: Iterable[Case]) -> str:
        """The case that stands for the group."""
        matching = (case for case in cases if (case.group, case.name) == (group.name, group.shows))
        return next(map(self.case, matching), group.shows)
