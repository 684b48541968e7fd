"""I-sections by dimensions or by name."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

from codes.mechanics.i_section import ISection
from members.input.errors import InputError, UnknownName, folded, suggest
from members.input.parameters import parameter
from members.records.record import Record
from members.steel.nbr5884 import WELDED
from members.steel.tabulated_properties import refuse_contradiction
from members.tables.cells import as_text
from members.tables.table import InputTable, read_table


class Section(Record):
    """A doubly symmetric I-section."""

    LABELS = ("name",)

    d: float = parameter("Depth", "mm", above=0, usual=(50, 3000))
    bf: float = parameter("Flange width", "mm", above=0, usual=(40, 1500))
    tw: float = parameter("Web thickness", "mm", above=0, usual=(2, 150))
    tf: float = parameter("Flange thickness", "mm", above=0, usual=(2, 200))
    r: float = parameter("Root radius", "mm", default=0.0, least=0)
    fabrication: Literal["welded", "rolled"] = parameter("How the section is made", default="welded")
    name: str = parameter("Designation", default="")

    def model_post_init(self, _: Any) -> None:
        if 2 * (self.tf + self.r) >= self.d:
            raise InputError("tf", "the flanges and fillets leave no web. Check d, tf and r.")
        if self.tw + 2 * self.r >= self.bf:
            raise InputError("tw", "the web and fillets are as wide as the flange. Check bf, tw and r.")

    @property
    def shape(self) -> ISection:
        return ISection(self.d, self.bf, self.tw, self.tf, self.r, self.fabrication == "welded")


PLATES = ("d", "bf", "tw", "tf")
_ROLLED_SERIES = ("HE", "IPE", "HD", "HP", "UB", "UC", "UBP", "W")


def find_section(name: str, catalogue: Any = None) -> Section:
    """The section of this name: the user's own, or else a built-in one, or else one of a rolled series."""
    key = designation(name)
    own = None if catalogue is None else _open(catalogue)
    if found := (own and own.find(key)) or _built_in().get(key) or _rolled().get(key):
        return found
    others = (each.name for each in (_built_in() | _rolled()).values())
    advice = suggest(name, [*(own.names if own else []), *others])
    if not _rolled():
        advice += " The series HE, IPE, UB, UC and W need Calibeta's extra `sections`."
    raise UnknownName(
        "section", f"{name!r} is not known. {advice} Any section can be given by d, bf, tw, tf."
    )


def sections_named(names: Sequence[str], catalogue: Any = None) -> list[Section]:
    """The sections of these names, from the user's catalogue alone if there is one.

    A `*` stands for any text. If a name has one, all are sorted, the lightest first.
    """
    own = None if catalogue is None else _open(catalogue)
    if own:
        known = {designation(name): name for name in own.names if name}
    else:
        known = {key: section.name for key, section in (_built_in() | _rolled()).items()}
    found = []
    for name in names:
        pattern = re.compile(".*".join(re.escape(designation(part)) for part in name.split("*")))
        keys = [key for key in known if pattern.fullmatch(key) or pattern.fullmatch(folded(known[key]))]
        if not keys and (own or "*" in name):
            advice = (
                suggest(name, own.names)
                if own
                else "The series HE, IPE, UB, UC and W need the extra `sections`."
            )
            raise UnknownName("", f"no section of the catalogue is named {name!r}. {advice}")
        found += [find_section(key, catalogue) for key in keys or [name]]
    if any("*" in name for name in names):
        return sorted(dict.fromkeys(found), key=lambda section: section.shape.A)
    return found


def is_named(section: Section, catalogue: Any = None) -> bool:
    """Whether a section is found again by its name."""
    with suppress(InputError):
        return find_section(section.name, catalogue) == section
    return False


def catalogue_warnings(catalogue: Path | None) -> list[str]:
    """What a user should know of how their catalogue was read."""
    with suppress(InputError):  # a section given by its sizes needs none, and a worker may not have the file
        return [] if catalogue is None else _open(catalogue).warnings
    return []


@lru_cache(maxsize=4096)
def designation(name: str) -> str:
    """One spelling for `W 310×44,50` and `w310x44.5`, and one for `HE 300 B` and `HEB300`."""
    text = folded(name).translate(str.maketrans("×*,", "xx.", "-_#"))
    text = re.sub(r"\.0*(?!\d)|(\.\d*?[1-9])0+(?!\d)", r"\1", text)
    return re.sub(r"^he(\d+)([abm])$", r"he\2\1", text)


@cache
def _built_in() -> dict[str, Section]:
    sections = (Section(name=name, d=d, bf=bf, tw=tw, tf=tf) for name, (d, bf, tw, tf) in WELDED.items())
    return {designation(each.name): each for each in sections}


@cache
def _rolled() -> dict[str, Section]:
    """The parallel-flange series of fib's structuralcodes, if it is installed."""
    try:
        from structuralcodes.geometry import profiles
    except ImportError:
        return {}
    found, short = {}, defaultdict(list)
    for series in _ROLLED_SERIES:
        for name, size in getattr(profiles, series).parameters.items():
            plates = {"d": size["h"], "bf": size["b"], "tw": size["tw"], "tf": size["tf"], "r": size["r"]}
            found[designation(name)] = section = Section(name=name.strip("#"), fabrication="rolled", **plates)
            if series == "W":  # W310x310x97 is commonly W 310x97
                short[re.sub(r"x\d+x", "x", designation(name))].append(section)
    return found | {key: sections[0] for key, sections in short.items() if len(sections) == 1}


class _Catalogue:
    """A user's table of sections. A row is read, and so can be refused, only once it is asked for."""

    def __init__(self, table: InputTable) -> None:
        self.table = table
        names = table.find("name") or table.find("section") or table.column("name")
        self.names = list(map(as_text, names.cells))
        self.sizes = {name: table.column(name) for name in PLATES}
        if radius := table.find("r"):
            self.sizes["r"] = radius
        self.warnings = list(table.notes)
        for column in self.sizes.values():
            table.check_unit(column, "mm")
            self.warnings += table.doubts(column, "mm")
        self.rows = defaultdict(list)
        for index, name in enumerate(self.names):
            self.rows[designation(name)].append(index)
        self.find = cache(self._find)

    def _find(self, key: str) -> Section | None:
        if not key or key not in self.rows:
            return None
        first, *others = self.rows[key]
        section = self._section(first, self.names[first])
        for index in others:
            if self._section(index, section.name) != section:
                problem = f"row {self.table.rows[first]} gives {section.name!r} other sizes. Rename one."
                raise InputError("name", problem, self.table.place(index))
        return section

    def _section(self, index: int, name: str) -> Section:
        fields: dict[str, Any] = {
            key: self.table.number(each, index, "mm") for key, each in self.sizes.items()
        }
        if fabrication := self.table.find("fabrication"):
            fields["fabrication"] = fabrication.cells[index]
        try:
            section = Section(name=name, **{key: value for key, value in fields.items() if value is not None})
        except InputError as error:
            raise error.at(self.table.place(index)) from None
        if self._h(index) > 1.03 * section.d:
            problem = (
                "it is less than h, so it seems to be the flat of the web, as in European tables. "
                "Here d is the whole depth: remove the column d, and rename h to d."
            )
            raise InputError("d", problem, self.table.place(index))
        refuse_contradiction(self.table, index, section.shape)
        return section

    def _h(self, index: int) -> float:
        """The row's h in mm, or 0 if it has none."""
        with suppress(InputError):
            return self.table.number(self.table.column("h"), index, "mm") or 0.0
        return 0.0


def _open(path: Any) -> _Catalogue:
    if not isinstance(path, str | Path):
        raise InputError("catalogue", f"{path!r:.60} is not a file name. Give that of a CSV or xlsx file.")
    version = None
    with suppress(OSError, ValueError):  # read_table explains a file that cannot be read
        status = Path(path).stat()
        version = status.st_ino, status.st_mtime_ns, status.st_size
    return _read(path, version)


@lru_cache(maxsize=8)
def _read(path: str | Path, version: tuple[int, ...] | None) -> _Catalogue:
    """Once for all the cases of a study, and again when the file has changed."""
    return _Catalogue(read_table(path, ("name", "section", *PLATES, "r")))
