"""The exports of the examples of buildings are what a frame analysis gives, and are in equilibrium."""

from dataclasses import replace

import numpy as np
import pytest

from calibrate.cli.examples import FOLDER
from calibrate.study import Study
from tests.frame import FRAMES, Frame, LoadCase, Section, rows_of


def test_the_analysis_gives_the_closed_forms_of_a_portal():
    """With a rigid beam, each fixed foot takes H·h/4. With rigid columns, the beam's ends take w·L²/12."""
    stiff, supple = Section(1e12, 1e12, 0), Section(1e12, 1e4, 0)
    frame = Frame(1, 6.0, 1, 4.0, {"C1A": supple, "C1B": supple, "B1A": stiff}, {})
    left, right, _ = frame.end_forces(LoadCase(at_floors=20)).values()  # the roof takes half
    assert (left[2], right[2]) == pytest.approx((10, 10), rel=1e-4)
    frame = replace(frame, sections={"C1A": stiff, "C1B": stiff, "B1A": supple})
    assert [*frame.end_forces(LoadCase(on_beams=5)).values()][2][1:] == pytest.approx((15, 15), rel=1e-4)


@pytest.mark.parametrize("example", FRAMES)
def test_the_bundled_export_is_what_the_analysis_gives(example):
    assert (FOLDER / f"{example}-forces.csv").read_text("utf-8") == FRAMES[example]().export()


@pytest.mark.parametrize("example", FRAMES)
def test_every_joint_of_the_bundled_export_is_in_equilibrium(example):
    frame, rows = FRAMES[example](), rows_of(f"{example}-forces.csv")[1:]
    forces = {
        (row["Frame"], row["OutputCase"], float(row["Station"])): [float(row[x]) for x in ("P", "V2", "M3")]
        for row in rows
    }
    for name, case in frame.load_cases.items():
        joints = {bar.end: np.array([frame.wind(bar.end, case), 0, 0]) for bar in frame.bars()}
        on_ground = np.zeros(3)
        for bar in frame.bars():
            for node, station, sign in ((bar.start, 0, 1), (bar.end, frame.length(bar), -1)):
                P, V, M = sign * np.array(forces[bar.name, name, station])
                joints.get(node, on_ground)[:] += (P, -V, M) if bar.is_beam else (V, P, M)
        assert np.abs(list(joints.values())).max() < 0.025  # four forces, each rounded to 0.005
        weight = sum(frame.line_load(bar, case) * frame.length(bar) for bar in frame.bars())
        assert on_ground[:2] == pytest.approx([case.at_floors * (frame.storeys - 0.5), -weight], abs=0.025)


@pytest.mark.slow
def test_the_office_adopts_the_sections_with_which_it_was_analysed():
    schedule = Study.load(FOLDER / "steel-office.toml").run().schedule
    members = rows_of("steel-office-columns.csv", "steel-office-beams.csv")
    assert {name: row.adopted for name, row in schedule.items()} == {x["name"]: x["section"] for x in members}
