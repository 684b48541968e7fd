"""Unless a test names its source, its figures are the standards' coefficients, multiplied out by hand."""

import numpy as np
import pytest

from codes.aci import aci318 as aci
from codes.editions import by_name
from codes.nbr import nbr6118 as nbr


@pytest.mark.parametrize(
    ("kind", "web_steel", "year", "stress"),
    [
        ("prismatic", False, 2019, 34.0),
        ("bottle", True, 2005, 25.5),
        ("bottle", True, 2019, 25.5),
        ("bottle", False, 2005, 20.4),
        ("crossed", False, 2014, 20.4),
        ("bottle", False, 2019, 13.6),
        ("tension-zone", True, 2014, 13.6),
    ],
)
def test_aci_struts_of_40_mpa(kind, web_steel, year, stress):
    assert by_name()[f"ACI 318-{year % 100:02}"].strut_stress(
        40, kind, web_steel, {"phi": 1}
    ) == pytest.approx(stress)


def test_aci_nodes_of_40_mpa():
    assert aci.node_strength(40, np.arange(4)) == pytest.approx([34.0, 27.2, 20.4, 20.4])


def test_aci_shear_limit_is_ten_root_fc_in_psi():
    psi = 0.00689476
    assert aci.most_shear(4000 * psi, 300, 1000) == pytest.approx(10 * 4000**0.5 * psi * 3e5, rel=1e-3)


def test_nbr_strengths_of_c35():
    """αv2·fcd = 0.86 × 25 = 21.5 MPa."""
    struts = [
        nbr.strut_strength(35, kind, 1.4) for kind in ("prismatic", "bottle", "crossed", "tension-zone")
    ]
    assert struts == pytest.approx([18.275, 15.48, 12.9, 12.9])
    assert nbr.node_strength(35, np.arange(3), 1.4) == pytest.approx([18.275, 15.48, 12.9])


def test_aci_deep_beam_limit_is_that_of_structurepoints_transfer_girder():
    """φVn = 512.3 kip for 20 × 54 in at 4 ksi: StructurePoint's ACI 318-11 example, through XC's examples."""
    found = by_name()["ACI 318-14"].deep_beam_shear(27.579, 508, 1371.6, {"phi": 0.75})
    assert found == pytest.approx(512.3 * 4448.2, rel=1e-3)


def test_nbr_fcd2_is_that_of_the_tests_of_open6118():
    assert nbr.strut_strength(25, "crossed", 1.4) == pytest.approx(9.643, abs=1e-3)


def test_eta_c_of_nbr_2023_leaves_struts_and_nodes_alone():
    old, new = (by_name()[f"NBR 6118:{year}"] for year in (2014, 2023))
    factor = {"gamma_c": 1.4}
    assert new.strut_stress(80, "bottle", True, factor) == old.strut_stress(80, "bottle", True, factor)
    assert new.node_stress(80, 1, factor) == old.node_stress(80, 1, factor)
