"""What each check was validated against. The workbooks and the manual's table are both written from here.

A check that is not listed was compared with no outside figure. An edition does not inherit the evidence of
the one that it derives from, and so a draft has none.
"""

from functools import cache
from typing import NamedTuple

from codes import editions
from codes.nbr import nbr14432
from reports.records.message import joined, message


class Evidence(NamedTuple):
    """The `source` of a figure that the check reproduces, and the parts of the check that stay `open`."""

    source: str
    open: str = ""


NONE = Evidence(message("No outside figure†"))

_NBR_6118 = ("NBR 6118:2014", "NBR 6118:2023")
_BASTOS = message("Bastos' course notes (UNESP), through open6118")
_FIB = "fib structuralcodes 0.7.2"
_SOUTO = "Souto (2015)"

_RECORD: dict[tuple[str, ...], dict[str, Evidence]] = {
    ("ACI 318-05", "ACI 318-14", "ACI 318-19"): {
        "deep beam": Evidence(message("StructurePoint's transfer girder, through XC")),
        "strut": Evidence(
            message("The stresses of another public program"), message("no test repeats that comparison")
        ),
    },
    ("ACI 318-19",): {
        "bending": Evidence(message("ETABS, through the tests of mento"), message("flanges and top steel")),
        "column": Evidence("concreteproperties 0.7.0"),
        "slender column": Evidence(
            message("StructurePoint, after Wang et al., for Pc and the least moment"),
            message("a magnifier above 1, and the direction across b"),
        ),
        "shear without stirrups": Evidence("mento 0.5.2", message("the cap on √fc")),
        "shear with stirrups": Evidence("mento 0.5.2"),
    },
    ("ACI 440.1R-06",): {
        "bending": Evidence(
            message("The 27 sections of Ribeiro (2009)"), message("CE, but for glass indoors")
        )
    },
    ("ACI 440.1R-15",): {
        "bending": Evidence(
            message("Reddy et al. (2023), for ρb, ff and φ"), message("no test repeats that comparison")
        ),
        "shear without stirrups": Evidence(message("FRP-RC-Shear, by Liang et al."), "φ"),
    },
    ("AISC 360-05",): {
        "compression": Evidence(
            message("AISC Design Examples E.1c and E.2, at 20 °C"), message("any hot figure")
        )
    },
    ("AISC 360-22",): {
        "compression": Evidence(message("AISC Design Examples E.1E, E.2 and E.3; pyaisc360 0.1.1")),
        "bending": Evidence(message("AISC Design Examples F.1 and F.3; pyaisc360 0.1.1")),
        "interaction": Evidence(message("AISC Design Examples H.1B and H.4"), message("net tension")),
    },
    ("AISC 360-22 fire",): {"compression": Evidence("pyaisc360 0.1.1", message("the load combination"))},
    ("EN 1992-1-1:2004",): {
        "bending": Evidence(_FIB, message("flanges and top steel")),
        "column": Evidence(_FIB, message("the least eccentricity")),
        "slender column": Evidence(
            message("A listing of CYPE, for λlim, ei and e2"),
            message("Kr below 1, unequal end moments, and the direction across b"),
        ),
        "shear without stirrups": Evidence(_FIB),
        "shear with stirrups": Evidence(_FIB),
    },
    ("EN 1992-1-1:2023",): {"shear without stirrups": Evidence("blue-prints 0.8.0", "γV")},
    ("EN 1993-1-1:2005",): {
        "compression": Evidence("metku 0.1.35", message("a column of class 4")),
        "bending": Evidence("metku 0.1.35", message("welded beams, and a web of class 3")),
        "interaction": Evidence(
            message("Schneider's Bautabellen; Designers' Guide, example 6.6; circular-steel-reuse"),
            message("class 3, the class of a web under force, and net tension"),
        ),
    },
    ("EN 1993-1-2:2005",): {
        "compression": Evidence(
            f"{_SOUTO}; magnelPy 0.3.4; fsetools", message("class 4, and the load combination")
        )
    },
    ("EN 1992-1-2:2004",): {
        "bending": Evidence(
            message("Temperatures and reduction tables: SFPE's cases and magnelPy 0.3.4"),
            message("the resistance itself, and the load combination"),
        )
    },
    ("NBR 15200:2012",): {
        "bending": Evidence(
            message("Pires (2023), with the diffusivity chosen to match"), message("continuous beams")
        )
    },
    ("EN 1992-1-2:2004", "NBR 15200:2012"): {
        "table": Evidence(
            message("Other people's examples"),
            message("the mean axis distance; no test repeats that comparison"),
        )
    },
    ("AISC 360-05", "AISC 360-22 fire", "EN 1992-1-2:2004", "EN 1993-1-2:2005", "NBR 14323:2013"): {
        "equivalent time": Evidence(
            message("Two worked examples of annex F"), message("bare steel, and small rooms")
        )
    },
    _NBR_6118: {
        "ductility": Evidence(message("The tests of NBR6118-ts")),
        "column": Evidence(_FIB, message("the least eccentricity, γn and ηc")),
        "slender column": Evidence(_BASTOS, message("unequal end moments, and the direction across b")),
        "shear without stirrups": Evidence(message("The tests of open6118")),
        "shear with stirrups": Evidence(_BASTOS, message("the crushing of the struts")),
        "strut": Evidence(message("The tests of open6118")),
        "node": Evidence(message("The tests of open6118")),
    },
    ("NBR 6118:2014",): {
        "bending": Evidence(_BASTOS),
        "least steel": Evidence(
            message("The standard's table 17.3, as public programs give it"), message("flanges")
        ),
    },
    ("NBR 6118:2023",): {
        "bending": Evidence(joined([_BASTOS, "NBR6118-ts"], "; ")),
        "least steel": Evidence(
            message("Table 17.3 of 2014, as public programs give it"), message("flanges, and above C40")
        ),
    },
    ("NBR 8800:2008",): {
        "compression": Evidence(_SOUTO),
        "bending": Evidence(
            message("Pfeil's example 6.5.1; FreeCad_Automatic"), message("local buckling, and Cb")
        ),
    },
    ("NBR 8800:2024",): {
        "compression": Evidence("portico-core"),
        "bending": Evidence("portico-core", message("a web that buckles, and Cb")),
        "interaction": Evidence("newStructura", message("the weak axis, and net tension")),
    },
    ("NBR 14323:2013",): {"compression": Evidence(_SOUTO, message("slender plates"))},
}
OF_NO_EDITION: dict[str, Evidence] = {
    nbr14432.REQUIRED_TIME_CLAUSE: Evidence(
        message("Other people's examples"), message("groups I and J; no test repeats that comparison")
    )
}


@cache
def by_topic() -> dict[tuple[str, str], Evidence]:
    """The evidence, under the name of an edition and a topic of its `clause`."""
    return {
        (name, topic): each
        for names, topics in _RECORD.items()
        for name in names
        for topic, each in topics.items()
    }


def of(clause: str) -> Evidence:
    """The evidence for the clause that a check cites."""
    return _by_clause().get(clause, NONE)


@cache
def _by_clause() -> dict[str, Evidence]:
    cited: dict[str, Evidence] = {
        editions.built_in()[name].clause(topic): each for (name, topic), each in by_topic().items()
    }
    return {**OF_NO_EDITION, **cited}
