"""Expected values follow from the definitions of the units (SI brochure; 1 lbf = 4.4482216152605 N)."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from members.input.errors import InputError
from members.input.units import SPELLINGS, convert, read_number, to_number
from members.tables.mentions import is_unit

LBF = 4.4482216152605


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("40", "mm", 40),
        ("3m", "mm", 3000),
        ("3 M", "mm", 3000),
        ("30 Mm", "mm", 30),
        ("10 ft", "mm", 3048),
        ("2,5 kN/cm2", "MPa", 25),
        ("25 kN / cm²", "MPa", 250),
        ("25 N/mm^2", "MPa", 25),
        ("25 Mpa", "MPa", 25),
        ("200 GPA", "MPa", 200_000),
        ("250 kgf/cm2", "MPa", 24.516625),
        ("4 ksi", "MPa", 4000 * LBF / 25.4**2),
        ("2 tf", "kN", 19.6133),
        ("10 kips", "kN", 10 * LBF),
        ("1,5 tf/m", "kN/m", 14.709975),
        ("0.1 kN/cm", "kN/m", 10),
        *((f"300 {unit}", "kN·m", 3) for unit in ("kN.cm", "kN·cm", "kN*cm", "kN cm", "kNcm", "KN-cm")),
        ("3 kNm", "kN·m", 3),
        ("1 tf.m", "kN·m", 9.80665),
        ("1 kip-ft", "kN·m", 0.3048 * LBF),
        ("6.3 cm2", "mm²", 630),
        ("80 %", "%", 80),
        ("15%", "", 0.15),
        ("3.5 ‰", "", 0.0035),
        ("4 weeks", "days", 28),
        ("21 dias", "days", 21),
        ("1.5 h", "min", 90),
        *((f"500 {unit}", "°C", 500) for unit in ("°C", "ºC", "C", "℃", "° C")),
        ("773.15 K", "°C", 500),
        ("932 °F", "°C", 500),
        *((f"0.12 {unit}", "W/(m·K)", 0.12) for unit in ("W/(m·K)", "W/mK", "W/m.K", "W/m/K", "W/(m.°C)")),
        ("1.2 kJ/(kg K)", "J/(kg·K)", 1200),
        *((f"2 {unit}", "1/m", 200) for unit in ("1/cm", "/cm", "cm-1", "cm⁻¹", "cm^-1")),
        *((f"0.12 {unit}", "W/(m·K)", 0.12) for unit in ("W/m°C", "W/mºC", "W/M-K", "w/mk")),
        ("1200 J/kg°C", "J/(kg·K)", 1200),
        ("1 lb/ft3", "kg/m³", 0.45359237 / 0.3048**3),
        ("2 ton/m3", "kg/m³", 2000),
        ("−0,5", "", -0.5),
        ("1.234", "", 1.234),
        ("1,234.5", "", 1234.5),
        ("1.234,5", "", 1234.5),
        ("1\u00a0234,5", "", 1234.5),
        ("1'234.5", "", 1234.5),
        ("1.234.567", "", 1_234_567),
        ("0,234", "", 0.234),
        ("1,234E+03", "", 1234),
    ],
)
def test_quantities_as_engineers_write_them(text, unit, value):
    assert to_number(text, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "says"),
    [
        ("1,234", "", "could be 1234 or 1.234"),
        ("1,200 kN", "kN", "ambiguous"),
        ("3 kN", "mm", "wrong kind of unit. Use mm"),
        ("2 t", "kN", "wrong kind"),
        ("2 Ton", "kN", "wrong kind"),
        ("2 mn", "kN", "not a known unit"),
        ("3 m", "", "bare number"),
        ("30 °", "", "bare number"),
        ("3 to 4", "mm", "not a number"),
        ("3 mtrs", "mm", "not a known unit"),
        ("3 m**9**9**9", "mm", "not a number"),
        ("10³", "", "not a number"),
        ("1,2,3", "", "not a number"),
        ("12 34", "", "not a number"),
        ("nan", "", "not a number"),
    ],
)
def test_what_cannot_be_read_is_refused(text, unit, says):
    with pytest.raises(InputError, match=says):
        to_number(text, unit)


FOOT, TF = 0.3048, 9.80665
SAME_KIND = {
    "mm": {"mm": 1, "cm": 10, "m": 1000, "metros": 1000, "in": 25.4, "inches": 25.4, "ft": 304.8},
    "kN": {
        "kN": 1, "N": 0.001, "daN": 0.01, "kgf": TF / 1000, "tf": TF, "tonf": TF, "lb": LBF / 1000,
        "lbf": LBF / 1000, "kip": LBF, "kips": LBF,
    },
    "kN·m": {
        "kNm": 1, "kN-m": 1, "kN.cm": 0.01, "Nmm": 1e-6, "daNm": 0.01, "tonf-m": TF, "tfm": TF,
        "kip-ft": LBF * FOOT, "ft-kips": LBF * FOOT, "kip-in": LBF * 0.0254, "lb-ft": LBF * FOOT / 1000,
    },
    "kN/m": {"kN/m": 1, "N/mm": 1, "tonf/m": TF, "klf": LBF / FOOT, "plf": LBF / FOOT / 1000},
    "MPa": {
        "MPa": 1, "N/mm2": 1, "kN/cm²": 10, "kN/m2": 0.001, "kgf/cm2": TF / 100,
        "ksi": LBF / 0.0254**2 / 1000, "kip/in2": LBF / 0.0254**2 / 1000, "psf": LBF / FOOT**2 / 1e6,
    },
}  # fmt: skip
"""The size of each unit in the bare unit of its kind."""


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.floats(0.001, 1e6),
    st.sampled_from([(bare, unit) for bare, units in SAME_KIND.items() for unit in units]),
    st.sampled_from([str, str.lower, str.upper, str.title]),
)
def test_a_quantity_reads_the_same_in_any_unit_and_any_spelling(value, units, spell):
    bare, unit = units
    text = f"{value / SAME_KIND[bare][unit]:.14e} {spell(unit)}"
    assert to_number(text, bare) == pytest.approx(value, rel=1e-9)
    assert is_unit(spell(unit)) or spell(unit) in ("n", "M", "Dan")  # in a table these are a symbol or a name


def test_every_listed_spelling_is_known_to_pint_and_to_the_tables():
    for spelling, name in SPELLINGS.items():
        assert is_unit(spelling)
        assert convert(1.0, spelling, name) == 1


def test_a_conversion_leaves_no_drift_and_takes_arrays():
    assert to_number("2.925 m", "mm") == 2925
    assert to_number("1.1 cm2", "mm²") == 110
    assert convert(np.array([1.0, 2.5]), "m", "mm") == pytest.approx([1000, 2500])


@given(st.integers(-(10**12), 10**12), st.integers(0, 5), st.sampled_from([".,", ",.", ", ", ".'"]))
def test_any_grouping_is_read_under_its_own_mark(digits, decimals, marks):
    value = digits / 10**decimals
    text = f"{value:,.{decimals}f}".translate(str.maketrans(".,", marks))
    assert read_number(text, "", marks[0]) == pytest.approx(value, rel=1e-14)


@given(st.text("0123456789.,-+eE mkN/()*^²%°", max_size=14))
def test_any_text_gives_a_number_or_a_message(text):
    try:
        assert isinstance(to_number(text, "mm"), float)
    except InputError as error:
        assert error.problem.endswith(".")
