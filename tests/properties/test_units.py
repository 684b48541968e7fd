"""The same quantity in another unit, or in another spelling of that unit, gives the same result."""

import pytest

from tests.properties.subjects import ALL, EXAMPLES, for_each

INCH, FOOT, POUND, KGF = 25.4, 0.3048, 4.4482216152605e-3, 9.80665e-3  # mm, m, kN, kN; all by definition
SIZES = {
    "mm": {"mm": 1, "cm": 10, "m": 1000, "metres": 1000, "in": INCH, "ft": 12 * INCH},
    "m": {"m": 1, "mm": 1e-3, "ft": FOOT},
    "mm²": {"mm2": 1, "mm^2": 1, "cm²": 100, "m2": 1e6, "in2": INCH**2},
    "m²": {"m2": 1, "cm²": 1e-4, "ft2": FOOT**2},
    "mm²/mm": {"mm2/mm": 1, "cm²/m": 0.1, "in2/ft": INCH / 12},
    "1/m": {"1/m": 1, "m-1": 1, "1/mm": 1000, "1/ft": 1 / FOOT},
    "kN": {
        "KN": 1, "N": 1e-3, "MN": 1000, "tf": 1000 * KGF, "Tonf": 1000 * KGF, "Kips": 1000 * POUND,
        "Lb": POUND,
    },
    "kN/m": {"kN/m": 1, "N/mm": 1, "kgf/m": KGF, "klf": 1000 * POUND / FOOT},
    "kN·m": {
        "kNm": 1, "kN.m": 1, "kN*cm": 0.01, "daNm": 0.01, "Tonf-m": 1000 * KGF, "Kip-ft": 1000 * POUND * FOOT,
        "lb-ft": POUND * FOOT,
    },
    "MPa": {
        "mpa": 1, "N/mm2": 1, "GPa": 1000, "kN/cm²": 10, "kgf/cm2": 10 * KGF, "ksi": 1e6 * POUND / INCH**2,
    },
    "min": {"minutes": 1, "s": 1 / 60, "h": 60},
    "day": {"days": 1, "dias": 1, "h": 1 / 24},
    "°": {"deg": 1, "graus": 1, "rad": 57.29577951308232},
    "%": {"%": 1, "percent": 1, "‰": 0.1},
    "°C": {"°C": 1, "ºC": 1, "degC": 1, "K": 1, "°F": 5 / 9},
    "kg/m³": {"kg/m3": 1, "t/m³": 1000, "lb/ft3": 0.45359237 / FOOT**3},
    "MJ/m²": {"MJ/m2": 1, "kJ/m²": 1e-3},
    "W/(m·K)": {"W/mK": 1, "W/m.K": 1, "W/m°C": 1, "W/(cm·K)": 100},
    "J/(kg·K)": {"J/kgK": 1, "J/kg°C": 1, "kJ/(kg·K)": 1000},
}  # fmt: skip
"""For each bare unit, other units and spellings, each with its size in the bare unit."""
ZEROS = {"K": 273.15, "°F": 32}


def written(value, unit, spelling):
    return f"{value / SIZES[unit][spelling] + ZEROS.get(spelling, 0):.13e} {spelling}"


@for_each(EXAMPLES)
def test_every_parameter_reads_each_unit_of_its_kind(subject):
    for key, each in subject.keys.items():
        if each.unit and each.numeric:
            assert each.unit in SIZES, (
                f"{key} is in {each.unit}. Add other units of that kind to SIZES in {__file__}."
            )
            low = max(each.above or 0, each.least or 0)
            value = low + 12.3 if each.most is None else (low + each.most) / 2
            for spelling in SIZES[each.unit]:
                assert each.read(written(value, each.unit, spelling)) == pytest.approx(value), (key, spelling)


@for_each(ALL)
def test_a_member_in_other_units_has_the_same_checks_and_variables(subject):
    def figures(member):
        checks = {each.name: each.utilisation for each in member.check().checks}
        return checks | {name: float(each.mean) for name, each in member.marginals().items()}

    units = {key: subject.keys[key].unit for key in subject.numbers if subject.keys[key].unit}
    numbers, expected = subject.numbers, figures(subject.build())
    for turn in (1, 2):
        other = {key: written(numbers[key], unit, list(SIZES[unit])[-turn]) for key, unit in units.items()}
        assert figures(subject.changed(**other).build()) == pytest.approx(expected, rel=1e-8), other
