"""Numbers written as text, with or without a unit. Pint is loaded only when a unit is written."""

import re
import unicodedata
from functools import cache, lru_cache
from itertools import product
from typing import Any, Literal, NamedTuple, cast

from members.input.errors import InputError

Mark = Literal[".", ","]
"""A decimal mark."""

BARE_UNITS = ("mm", "mm²", "MPa", "kN", "kN/m", "kN·m", "min", "°C")

_WRITTEN = re.compile(r"([-+]?) ?((?:[0-9]|[.,][0-9])(?:[0-9.,]|[ '](?=[0-9]{3}))*)([eE][-+]?[0-9]+)? *(.*)")
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:\.(?:[0-9]{1,2}|[0-9]{4,20}))?")
_DIGITS = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}([{other} '])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?")
    for mark, other in (".,", ",.")
}
_LOOKALIKES = str.maketrans({"−": "-", "–": "-", "’": "'", "º": "°", "⋅": "·", "∙": "·", "×": "·", "•": "·"})
_NAME = r"(?:[^\W\d]|[°%‰])+"
_POWER = r"(?:(?:\^|\*\*)?-?[1-9])?"
_UNIT = re.compile(rf"(?:1?/)?\(?{_NAME}{_POWER}(?:[ .·*/]\(?{_NAME}{_POWER}\)?){{0,5}}")

_UNITS = {
    "mm": "mm millimetre millimetres millimeter millimeters milímetro milímetros milimetro milimetros",
    "cm": "cm centimetre centimetres centimeter centimeters centímetro centímetros centimetro centimetros",
    "dm": "dm", "m": "m metre metres meter meters metro metros",
    "inch": "in inch inches pol polegada polegadas", "ft": "ft foot feet",
    "N": "N newton newtons", "daN": "daN decanewton decanewtons", "MN": "MN meganewton meganewtons",
    "kN": "kN kilonewton kilonewtons quilonewton quilonewtons",
    "kgf": "kgf kp", "force_metric_ton": "tf tnf tonf tonnef Mp",
    "force_pound": "lbf lb lbs pound pounds", "kip": "kip kips",
    "(force_pound/ft)": "plf", "(kip/ft)": "klf",
    "Pa": "Pa pascal pascals", "kPa": "kPa kilopascal kilopascals quilopascal quilopascals",
    "MPa": "MPa megapascal megapascals", "GPa": "GPa",
    "psi": "psi", "ksi": "ksi", "(force_pound/ft/ft)": "psf", "(kip/ft/ft)": "ksf",
    "kg": "kg kgs kilogram kilograms kilogramme kilogrammes quilograma quilogramas",
    "metric_ton": "t ton tons tonne tonnes tonelada toneladas", "(force_pound/ft/ft/ft)": "pcf",
    "J": "J", "kJ": "kJ", "MJ": "MJ", "W": "W",
    "degC": "°C oC degC celsius", "degF": "°F degF fahrenheit", "K": "K °K kelvin",
    "degree": "° deg degree degrees grau graus", "radian": "rad radian radians",
    "second": "s sec second seconds segundo segundos", "minute": "min mins minute minutes minuto minutos",
    "hour": "h hr hs hrs hour hours hora horas", "day": "day days dia dias", "year": "year years ano anos",
    "percent": "% percent", "permille": "‰",
}  # fmt: skip
"""The units that engineers write, under their names in Pint. Pint itself is asked only about any other."""
_PRODUCTS = (
    ("N daN kN MN kgf tf tonf", "mm cm m"),
    ("lb lbf kip kips", "in ft"),
    ("in ft", "lb lbs kip kips"),
)
"""The factors of moments that are written with no sign between them, such as kNm."""

SPELLINGS = {spelling: name for name, spellings in _UNITS.items() for spelling in spellings.split()}
SPELLINGS |= {
    first + second: f"({SPELLINGS[first]}*{SPELLINGS[second]})"
    for firsts, seconds in _PRODUCTS
    for first, second in product(firsts.split(), seconds.split())
}
SPELLINGS |= {per + degree: f"({per}*K)" for per, degree in product(("m", "kg"), ("K", "°K", "°C", "oC"))}
_IN_ANY_CASE = {spelling.lower(): name for spelling, name in SPELLINGS.items()} | {"c": "degC", "f": "degF"}
_MILLI_OR_MEGA = re.compile("m[nNjJ]|M[nj]")
"""The only start of a unit at which the letter case matters."""


class Written(NamedTuple):
    """A number as it reads with a decimal point and with a decimal comma; None where it cannot."""

    with_point: float | None
    with_comma: float | None
    unit: str

    @property
    def proves(self) -> Mark | None:
        """The decimal mark, if the number can be read with only one of the two."""
        return "," if self.with_point is None else "." if self.with_comma is None else None

    @property
    def ambiguous(self) -> bool:
        return not self.proves and self.with_point != self.with_comma

    def value(self, mark: Mark | None) -> float:
        """The number, with this decimal mark unless it proves the other."""
        return cast(float, self.with_comma if (self.proves or mark) == "," else self.with_point)


@lru_cache(maxsize=4096)
def scan(text: str) -> Written | None:
    """The number with which `text` starts, and the rest as its unit."""
    if _PLAIN.fullmatch(text):  # most cells, several times faster
        return Written(float(text), None if "." in text else float(text), "")
    text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)) if _is_plainly_numeric(text) else ""
    written = _WRITTEN.fullmatch(" ".join(text.replace("−", "-").split()))
    if not written:
        return None
    sign, digits, exponent, unit = written.groups("")
    point, comma = (
        float(sign + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + exponent)
        if form.fullmatch(digits) and not (exponent and re.search(rf"[^\d{mark}]", digits))
        else None
        for mark, form in _DIGITS.items()
    )
    return None if point is None and comma is None else Written(point, comma, unit)


def _is_plainly_numeric(text: str) -> bool:
    """Whether a text is safe to normalise, which would turn 10³ into 103."""
    return len(text) <= 200 and not re.search(r"[\d.,][⁰¹²³⁴-⁹½¼¾]", text)


@lru_cache(maxsize=4096)
def to_number(text: str, unit: str) -> float:
    """The value of `"3 m"`, `"2,5 kN/cm2"` or `"40"` in `unit`, in a file whose own mark is the point."""
    written = scan(text)
    return read_number(text, unit, "." if written and "," not in text else None)


def read_number(text: str, unit: str, mark: Mark | None, implied: str = "") -> float:
    """The value of a text in `unit`. The decimal `mark` may be unknown. A bare number is in `implied`."""
    written = scan(text)
    if not written or (written.unit and not _UNIT.fullmatch(_tidy(written.unit))):
        example = f"12.5 (in {implied or unit})" if implied or unit else "12.5"
        raise InputError("", f"{text!r:.60} is not a number. Write one such as {example}.")
    if written.ambiguous and not mark:
        decimal, whole = sorted((written.value("."), written.value(",")), key=abs)
        fix = f"Write {whole:.0f} for the first or {decimal:.4f} for the second."
        raise InputError("", f"{text!r} is ambiguous: it could be {whole:.0f} or {decimal:g}. {fix}")
    return convert(written.value(mark), written.unit or implied or unit, unit)


def convert(value: Any, written: str, unit: str) -> Any:
    """A number or an array, from the unit as a user wrote it to `unit`."""
    if written == unit:
        return value
    scale, shift = _conversion(written, unit)
    converted = value * scale + shift
    return float(f"{converted:.14g}") if isinstance(converted, float) else converted  # 2.925 m is 2925 mm


def bare_unit(written: str) -> str:
    """The unit of a bare number of the same kind; `written` itself for a kind that has none."""
    kind = _parse(written).dimensionality
    return next((unit for unit in ("", *BARE_UNITS) if _parse(unit).dimensionality == kind), written)


@cache
def _conversion(written: str, unit: str) -> tuple[float, float]:
    if _tidy(written) == _tidy(unit):
        return 1.0, 0.0
    source, wanted = _parse(written), _parse(unit)
    if "force_pound" in str(source) and source.dimensionality != wanted.dimensionality:
        source /= _registry().standard_gravity  # a pound is a mass in a density, such as lb/ft3
    angles = {"deg" in str(each) or "radian" in str(each) for each in (source, wanted) if each.dimensionless}
    if source.dimensionality != wanted.dimensionality or len(angles) > 1:
        fix = f"Use {unit} or a unit of the same kind." if unit else "Write a bare number."
        raise InputError("", f"{written!r} is the wrong kind of unit. {fix}")
    try:
        zero, far = (_registry().Quantity(x, source).to(wanted).magnitude for x in (0.0, 1e6))
    except Exception:  # such as a difference of temperature taken for a temperature
        raise InputError("", f"{written!r} cannot be converted. Use {unit or 'a bare number'}.") from None
    return (far - zero) / 1e6, zero


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _tidy(unit: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", unit.translate(_LOOKALIKES)).replace("−", "-").split())
    text = re.sub(r"(?<=[^\W\d])-(?=[^\W\d])", "·", text).replace("° ", "°")
    return re.sub(r" ?([.·*/^()]) ?", r"\1", text).removesuffix(".")


def _in_pint(spelling: str) -> str:
    return spelling if _MILLI_OR_MEGA.match(spelling) else _IN_ANY_CASE.get(spelling.lower(), spelling)


@cache
def _parse(unit: str) -> Any:
    text = _tidy(unit)
    unknown = InputError("", f"{unit!r:.60} is not a known unit. Write units as in mm, cm2, kN.m or kN/cm2.")
    if text and not _UNIT.fullmatch(text):  # Pint evaluates arithmetic, so it is shown nothing but a unit
        raise unknown
    text = re.sub(_NAME, lambda found: _in_pint(found[0]), text)
    text = re.sub(r"(?<=[^\W\d])(-?\d)", r"**\1", re.sub(r"[.· ]", "*", text))
    text = re.sub(r"/([^/()]+)$", r"/(\1)", text)  # W/m.K is W/(m·K) to an engineer
    try:
        return _registry().parse_units(re.sub("^/", "1/", text))
    except Exception:  # Pint's parser raises errors of many unrelated types
        raise unknown from None
