"""A made-up building to be sized: five stations a member, four winds, and a catalogue of 100 sections."""

from itertools import product

import numpy as np

STUDY = """target = 3.5
member = {{ type = "{kind}", code = "NBR 8800:2008", fy = 345, catalogue = "sections.csv" }}
loads.model = "Santiago 2020"
space.table = "members.csv"
sizing.parameter = "section"

[forces]
table = "export.csv"
member = "Frame"
station = "Station"
case = "Case"
{forces}
dead = "DEAD"
live = "LIVE"
wind = ["WX", "-WX", "WY", "-WY"]
"""
STATIONS = np.linspace(0, 1, 5)


def write_building(folder, kind, count):
    """Write the study and its three tables, and return the study's path. Beams have moments that change sign
    along them and with the wind, and columns have a force as well."""
    is_beam, random = kind == "steel-beam", np.random.default_rng(0)
    sizes = product(range(250, 750, 50), (0.45, 0.6) if is_beam else (0.8, 1.0), (9.5, 12.5, 16, 19, 25))
    sections = [
        f"S{n},{d},{d * share:g},{max(6.3, tf / 2, d / 60):.1f},{tf}"
        for n, (d, share, tf) in enumerate(sizes)
    ]
    members, export = [], []
    for n in range(count):
        members.append(f"M{n},{random.uniform(2500, 5000):.0f}")
        size = random.uniform(30, 300 if is_beam else 100)
        for case in ("DEAD", "LIVE", "WX", "WY"):
            share = 1.0 if case == "DEAD" else random.uniform(0.1, 0.8)
            is_gravity = case in ("DEAD", "LIVE")
            shape = 6 * STATIONS * (1 - STATIONS) - 0.8 if is_beam and is_gravity else 1 - 1.7 * STATIONS
            force = share * size * (20 if is_gravity else 3)
            export += [
                f"M{n},{x},{case},{share * size * m:.2f}" + ("" if is_beam else f",{force:.1f}")
                for x, m in zip(STATIONS, shape, strict=True)
            ]
    tables = {
        "sections": ["name,d,bf,tw,tf", *sections],
        "members": ["name,unbraced_length" if is_beam else "name,length", *members],
        "export": ["Frame,Station,Case,M3" + ("" if is_beam else ",P"), *export],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines), "utf-8")
    study = folder / "study.toml"
    study.write_text(STUDY.format(kind=kind, forces='M = "M3"' + ("" if is_beam else '\nN = "P"')), "utf-8")
    return study
