"""A member's own chart, from the member to the report."""

import numpy as np

import calibrate
from calibrate.study.stored import read
from members import RcBeam
from reports.compose import compose
from reports.records.plot import Band, Curve, Plot


class Charted(RcBeam):
    def charts(self, design_point):
        x = np.arange(3.0)
        curves = [Curve("Line", x, [0, np.nan, self.b]), Curve("Point", [1], [design_point["fy"]], "points")]
        return [Plot("Own chart", "x [mm]", "y [kN]", curves, [Band("Band", x, x - 1, x + 1)])]


def test_a_chart_reaches_the_report_through_the_stored_results(tmp_path):
    results = calibrate.sweep(calibrate.Template(Charted, RcBeam.EXAMPLE), {"b": [200, 400]}, method="form")
    results.write(tmp_path, report=False)
    stored = read(tmp_path / "results.json")
    (chart,) = (each for each in compose(stored).figures if each.title == "Own chart")
    line, point, band = chart.lines
    assert list(line.y) == [0, None, 200]
    assert (point.style, list(point.y)) == ("points", [results.cases[0].design_point["fy"]])
    assert list(band.y) == [-1, 0, 1, None, 1, 2, 3]
    assert "200" in chart.note
