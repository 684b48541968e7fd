"""`[forces]`: the export of an analysis program, as cases. Expected loads are summed by hand from EXPORT."""

import json
import re
from dataclasses import replace

import numpy as np
import pytest
import xlsxwriter
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import calibrate
from calibrate import Group, InputError, Space, Template
from calibrate.space.loaded_members import LoadedMembers
from calibrate.space.situations import Situations
from calibrate.space.sums import read_sum
from calibrate.study import Study
from calibrate.study.stored import read
from members import Expression, RcBeam, RcShear, SteelBeam, SteelColumn

HEAD = "Frame,Station,OutputCase,CaseType,M3\nText,m,Text,Text,KN-m\n"
EXPORT = (
    HEAD
    + """\
V1,0,DEAD,LinStatic,-30
V1,3,DEAD,LinStatic,40
V1,0,SDL,LinStatic,-5
V1,3,SDL,LinStatic,10
V1,0,LIVE,LinStatic,-20
V1,3,LIVE,LinStatic,25
V2,3,DEAD,LinStatic,60
V2,3,SDL,LinStatic,0
V2,3,LIVE,LinStatic,35
"""
)
MEMBERS = "name,h\nV1,500\nV2,600\n"
HEADERS = {"member": "Frame", "station": "Station", "case": "OutputCase"}
FORCES = HEADERS | {"M": "M3", "dead": "DEAD + SDL", "live": "LIVE"}
LOADS = {
    "V1, Station = 0 m": (-35, -20),
    "V1, Station = 3 m": (50, 25),
    "V2, Station = 3 m": (60, 35),
}
SECTION = {"code": "NBR 6118:2014", "b": 200, "h": 500, "axis_distance": 50, "fck": 30, "fyk": 500}
BEAM = Template(RcBeam, SECTION | {"As": 800, "top_steel": 600})
WEB = Template(RcShear, {"code": "NBR 6118:2023", "b": 200, "d": 450, "As": 1200, "fck": 30, "stirrups": 0.5})
GIRDER = Template(SteelBeam, {"code": "NBR 8800:2008", "section": "CS 300x62", "fy": 250})
COLUMN = Template(SteelColumn, {"code": "NBR 8800:2008", "section": "CS 350x175", "length": 3000, "fy": 250})


@pytest.fixture
def space(tmp_path):
    def space(export=EXPORT, members=MEMBERS, axes=None, columns=None, **forces):
        (tmp_path / "export.csv").write_text(export, "utf-8")
        if members:
            (tmp_path / "members.csv").write_text(members, "utf-8")
        keys = {"table": tmp_path / "export.csv"} | FORCES | forces
        keys = {key: value for key, value in keys.items() if value is not None}
        return Space(axes, tmp_path / "members.csv" if members else None, columns=columns, forces=keys)

    return space


def loads(space, template=BEAM, keys=("dead", "live")):
    return {
        case.name: tuple(case.inputs[key] for key in keys) for case in space.situations(template).outlines
    }


def said(space, template=BEAM):
    return "\n".join(calibrate.check(template, space).warnings)


def rows(*lines, head=HEAD):
    return head + "".join(f"{line}\n" for line in lines)


def test_each_station_is_a_case_of_its_member_and_nothing_is_said(space):
    results = calibrate.check(BEAM, space())
    assert loads(space()) == LOADS
    assert [(case.member, case.inputs["h"]) for case in results.cases] == [("V1", 500)] * 2 + [("V2", 600)]
    assert (results.warnings, results.groups[0].left_out) == ((), ())
    assert list(results.to_frame()["member"]) == ["V1", "V1", "V2"]


def test_a_member_weighs_the_same_with_any_number_of_stations(space):
    weighted = space(members="name,weight\nV1,1\nV2,3\n", axes={"fck": [25, 30]})
    assert [case.weight for case in calibrate.check(BEAM, weighted).cases] == [0.5] * 4 + [3, 3]


def test_signs_factors_units_and_alternatives(space):
    export = rows("V1,0,G,10", "V1,0,Q,4", "V1,0,W,-1", head="Frame,Station,OutputCase,M3 [tf.m]\n")
    given = space(export, None, M="-M3", dead="-G", live="-0.5*Q", wind=["W", "-W"])
    assert loads(given, keys=("dead", "live", "wind")) == {  # 1 tf is 9.80665 kN
        "V1, Station = 0, W": (98.0665, 19.6133, 9.80665),
        "V1, Station = 0, -W": (98.0665, 19.6133, -9.80665),
    }


@pytest.mark.parametrize(
    "export",
    [
        re.sub(r"V1(?!,0,DEAD)", "", EXPORT),
        EXPORT.replace(",", ";").replace(";3;DEAD", ";3,0;DEAD"),
        "TABLE: Element Forces - Frames\n" + EXPORT.replace("V2", "v 2"),
        HEAD + "".join(sorted(EXPORT.splitlines(True)[2:], key=lambda line: line.split(",")[2])),
        EXPORT.replace("LinStatic,0", "LinStatic,-"),
    ],
    ids=["empty member cells", "decimal commas", "title and spelling", "by load case", "dash"],
)
def test_other_layouts_give_the_same_loads(space, export):
    assert loads(space(export)) == LOADS


def test_a_row_that_sums_others_is_no_total(space):
    export = rows("1,1,10", ",2,20", ",3,30", ",4,40", ",5,50", ",6,150", head="Frame,OutputCase,M3\n")
    assert loads(space(export, None, station=None, dead="1 + 2", live=6)) == {"1": (30, 150)}


def test_one_table_serves_as_both(tmp_path):
    head = "Barra,h,floor,Caso,V2 [kN],M3\n"
    text = rows("V1,500,1,G,0,30", ",,1,Q,0,20", "V2,600,2,G,0,40", ",600,2,Q,0,25", head=head)
    (path := tmp_path / "both.csv").write_text(text)
    forces = {"member": "Barra", "case": "Caso", "M": "M3", "dead": "G", "live": "Q"}
    results = calibrate.check(BEAM, Space(table=path, forces=forces))
    assert [(case.name, case.inputs, case.labels) for case in results.cases] == [
        ("V1", {"h": 500, "dead": 30, "live": 20}, {"floor": 1}),
        ("V2", {"h": 600, "dead": 40, "live": 25}, {"floor": 2}),
    ]
    assert results.groups[0].left_out == ("both.csv: these columns of forces are not read: V2 [kN].",)
    assert "only if [space] names the table: h." in said(Space(forces=forces | {"table": path}))
    path.write_text(text.replace(",600,2,Q", ",650,2,Q"))
    with pytest.raises(InputError, match=r"both.csv, row 5: h: an earlier row"):
        calibrate.check(BEAM, Space(table=path, forces=forces))


def test_a_bad_cell_of_a_workbook_names_its_file_sheet_and_row(tmp_path):
    def space(export):
        with xlsxwriter.Workbook(path := tmp_path / "frame.xlsx", {"strings_to_numbers": True}) as book:
            for name, text in (("Forces", export), ("Beams", MEMBERS)):
                sheet = book.add_worksheet(name)
                for number, line in enumerate(text.splitlines()):
                    sheet.write_row(number, 0, line.split(","))
        return Space(table=path, sheet="Beams", forces=FORCES | {"table": path, "sheet": "Forces"})

    assert loads(space(EXPORT)) == LOADS
    with pytest.raises(InputError, match=r"frame.xlsx, sheet 'Forces', row 4: M3 \[KN-m\]: 'x' is not a"):
        loads(space(EXPORT.replace("40", "x")))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Nome,Perfil,Comprimento [m]\nP1,CS 300x76,4\n", None),
        (
            "Barra,name,Seção,length,L (m)\nP1,x,CS 300x76,9,4\n",
            {"name": "Barra", "section": "Seção", "length": "L"},
        ),
    ],
)
def test_the_headers_of_a_table_may_be_the_users_own(tmp_path, text, columns):
    (path := tmp_path / "columns.csv").write_text(text, "utf-8")
    template = Template(SteelColumn, COLUMN.given | {"dead": 500, "live": 300})
    (case,) = Space(table=path, columns=columns).situations(template).outlines
    assert (case.member, case.inputs) == ("P1", {"section": "CS 300x76", "length": 4000})


def test_the_length_of_a_steel_beam_is_a_label_and_no_slip_for_room_length(space):
    assert "no input called 'length'" in said(space(members="name,length\nV1,6\nV2,6\n"), GIRDER)


def test_a_formula_may_still_sweep_a_number_called_columns():
    formula = {
        "limit_state": "R - columns",
        "variables": {"R": {"distribution": "normal", "mean": 9, "std": 1}},
    }
    space = Space({"columns": {"from": 1, "to": 2, "step": 1}})
    assert loads(space, Template(Expression, formula), ["columns"]) == {
        "columns = 1": (1,),
        "columns = 2": (2,),
    }


# What is never silent

WITH_SHEAR = EXPORT.replace("CaseType", "V2").replace("Text,KN-m", "KN,KN-m").replace("LinStatic", "7")


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({"dead": "DEAD"}, "no action takes these load cases: SDL."),
        ({"export": WITH_SHEAR}, "these columns of forces are not read: V2 [KN]."),
        (
            {"members": "name,h\nV1,500\n"},
            "these members are in no table of members, and are not checked: V2.",
        ),
    ],
)
def test_what_is_not_read_is_named_and_left_out(space, changes, sentence):
    results = calibrate.check(BEAM, space(**changes))
    assert results.groups[0].left_out == results.warnings == (f"export.csv: {sentence}",)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"export": EXPORT + "V1,3,LIVE,LinStatic,25\n"}, "repeat earlier ones, and were read once: row 12"),
        ({"export": EXPORT.replace("SDL,LinStatic", "SDL,Combination")}, "are combinations"),
        ({"dead": ["DEAD", "SDL"]}, 'To add them, write "DEAD + SDL"'),
    ],
)
def test_what_may_not_be_meant_gives_a_warning(space, changes, words):
    assert words in said(space(**changes))


@pytest.mark.parametrize(
    ("N", "force", "advice"), [("P", -500, ["-P"]), ("-P", 500, ["P"]), ("-P", -500, [])]
)
def test_columns_that_all_hang_are_told_to_turn_the_sign(space, N, force, advice):
    export = rows(f"C1,G,{force}", f"C1,Q,{force / 2}", head="Frame,OutputCase,P\n")
    given = space(export, None, station=None, N=N, M=None, dead="G", live="Q")
    assert re.findall(r'write N = "(.*)"', "\n".join(given.warnings(COLUMN))) == advice


STEPS = "Frame,Station,OutputCase,StepType,M3\n"
ONE_CASE = {"members": None, "dead": "G", "live": None}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"members": MEMBERS + "V3,400\n"}, "members.csv, row 4: name: export.csv has no forces for 'V3'"),
        ({"members": "h\n500\n"}, "needs the names of the members"),
        ({"members": "name,dead\nV1,5\n"}, "forces.dead: the table of members gives it too"),
        (
            {"export": EXPORT.replace("V2,3,SDL,LinStatic,0\n", "")},
            "row 9: .* 'V2' lacks the load case 'SDL'",
        ),
        ({"export": EXPORT.replace("V1,3,SDL,LinStatic,10\n", "")}, "'SDL' at Station = 3 m"),
        ({"export": EXPORT + "V1,3,LIVE,LinStatic,26\n"}, "row 12: this row repeats .* of row 8"),
        ({"export": EXPORT.replace("LinStatic,25", "LinStatic,")}, r"row 8: M3 \[KN-m\]: this cell is empty"),
        ({"export": EXPORT.replace("V1,3,SDL", "V1,3,")}, "row 6: OutputCase: this cell is empty"),
        ({"export": EXPORT.replace("V1,3,SDL", "V1,,SDL")}, "row 6: Station .*: this cell is empty"),
        ({"export": EXPORT.replace("V1,0,DEAD", ",0,DEAD")}, "row 3: Frame: this cell is empty"),
        ({"export": EXPORT.replace("KN-m", "KN")}, "wrong kind of unit"),
        ({"export": rows("V1,0,G,Max,5", "V1,3,G,Max,9", head=STEPS), **ONE_CASE}, "'G' is an envelope"),
        ({"export": rows("V1,0,G,one,5", "V1,0,G,two,9", head=STEPS), **ONE_CASE}, "differ in 'StepType'"),
        ({"station": None}, "give forces.station"),
        ({"N": "M3"}, "forces.N: rc-beam cannot take that force. It takes M"),
        ({"M": "M33"}, "forces.M: .*export.csv: M33: there is no such column"),
        ({"M": "Station"}, "station is read from 'Station' too"),
        ({"M": None}, "no force is named"),
        ({"M": 3}, "forces.M: 3 is not a name"),
        ({"case": None}, "forces.case: this key is missing"),
        ({"live": "LIVES"}, "forces.live: the table has no load case 'LIVES'. Did you mean 'LIVE'"),
        ({"live": []}, "forces.live: it takes load cases"),
        ({"wnid": "WX"}, "Did you mean 'wind'"),
        ({"export": EXPORT.replace("V1,3,SDL", "V1,n/a,SDL")}, "row 6: Station .*: 'n/a' is not a number"),
        ({"axes": {"columns": ["h"]}}, "space.columns: it names headers"),
        ({"members": "name,h\nV1,40\n"}, "members.csv, row 2, with .*export.csv, row 3: axis_distance"),
        ({"columns": {"heigth": "h"}}, "space.columns.heigth"),
        ({"columns": {"h": "Altura"}}, "space.columns.h: .*Altura: there is no such column"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(space, changes, words):
    with pytest.raises(InputError, match=words):
        calibrate.check(BEAM, space(**changes))


def test_an_envelope_that_no_action_takes_is_only_named(space):
    assert "load cases: ENV." in said(space(EXPORT + "V1,0,ENV,Max,5\nV1,0,ENV,Min,-90\n"))


def test_a_station_at_a_point_load_is_checked_on_both_sides(space):
    dead = ["V1,0,G,10", "V1,2,G,5", "V1,2,G,-5", "V1,4,G,-10"]
    live = ["V1,0,Q,-1", "V1,2,Q,2", "V1,4,Q,3"]
    export = rows(*dead, *live, head="Frame,Station,OutputCase,V2\n")
    given = space(export, None, M=None, V="V2", dead="G", live="Q")
    assert list(loads(given, WEB).items())[1:3] == [
        ("V1, Station = 2", (5, 2)),
        ("V1, Station = 2 (2)", (-5, 2)),
    ]
    assert "far side of a point load: row 4" in said(given, WEB)


# Sums

NAMES = st.lists(
    st.text("AWx12 +-.", min_size=1, max_size=5).map(str.strip).filter(bool), min_size=1, unique=True
)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(NAMES, st.data())
def test_a_sum_is_read_as_it_was_written_or_else_refused_as_ambiguous(names, data):
    taken = data.draw(st.lists(st.sampled_from(names), min_size=1, max_size=3, unique=True))
    terms = tuple((data.draw(st.sampled_from([1.0, -1.0, 0.5, -12.0])), name) for name in taken)

    def written(quote):
        parts = (
            f"{'-' if size < 0 else '+'} {'' if abs(size) == 1 else f'{abs(size):g}*'}{quote}{name}{quote}"
            for size, name in terms
        )
        return " ".join(parts).removeprefix("+ ")

    assert read_sum(written("'"), names) == terms
    assume(written("") not in names)
    try:
        reading = read_sum(written(""), names)
    except InputError as error:
        reading = terms if "could be" in error.problem else error
    assert reading == terms


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("Dead load+Super-dead", ((1, "Dead load"), (1, "Super-dead"))),
        ("-W+ - 0,3 × w-", ((-1, "W+"), (-0.3, "W-"))),
        ("1.5Dead load + 2*1", ((1.5, "Dead load"), (2, "1"))),
        ("1+2", ((1, "1+2"),)),
        ("1 + 2", ((1, "1"), (1, "2"))),
    ],
)
def test_the_names_of_load_cases_may_hold_spaces_signs_and_digits(text, terms):
    assert read_sum(text, ["Dead load", "Super-dead", "W+", "W-", "1", "2", "1+2"]) == terms


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("-1+2", "could be"),
        ("1 + 1", "twice"),
        ("12", "no load case"),
        ("1 +", "not a sum"),
        ("", "not a sum"),
    ],
)
def test_a_doubtful_sum_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read_sum(text, ["1", "2", "1+2"])


# Skipping


def random_export():
    """Four members with five stations. Their loads are of one sign, mixed, zero or repeated."""
    random, lines = np.random.default_rng(28), []
    for member in range(4):
        forces = random.uniform([10, 5, -15], [60, 40, 15], (5, 3)) * random.choice([1, 1, -1], (5, 1))
        forces[random.integers(5)] = forces[0] if member % 2 else 0
        for (station, case), force in np.ndenumerate(forces):
            lines.append(f"V{member},{station},{'GQW'[case]},{force:.2f}")
    return rows(*lines, head="Frame,Station,OutputCase,F\n")


@pytest.mark.parametrize(
    ("template", "force"), [(BEAM, "M"), pytest.param(WEB, "V", marks=pytest.mark.slow), (GIRDER, "M")]
)
def test_skipping_changes_no_members_result(space, monkeypatch, template, force):
    keys = {"M": None, "dead": "G", "live": "Q", "wind": ["W", "-W"]} | {force: "F"}
    skipping = calibrate.sweep(template, space(random_export(), None, **keys), method="form")

    def every_loaded_case(self, rows, fixed):
        loaded = np.flatnonzero(rows.changes["dead"] != 0)
        return Situations.built(template, rows.on_lines(loaded), fixed)

    monkeypatch.setattr(LoadedMembers, "situations", every_loaded_case)
    whole = calibrate.sweep(template, space(random_export(), None, **keys), method="form")
    assert len(skipping.cases) < len(whole.cases) - 4  # 4 are repeats, and the others are exceeded
    for member, row in whole.schedule.items():
        close = {name: pytest.approx(getattr(row, name), abs=1e-4) for name in ("beta", "utilisation")}
        assert replace(skipping.schedule[member], case=row.case) == replace(row, **close)


@pytest.mark.parametrize(
    ("given", "count"),
    [({}, 1), ({"at_limit": True}, 2), ({"variables": {"live": {"std": 4}}}, 2), ({"wind": -30}, 3)],
)
def test_a_smaller_load_is_kept_where_it_may_govern(space, given, count):
    lines = ["V1,0,G,0", "V1,0,Q,1e-15", "V1,1,G,30", "V1,1,Q,20", "V1,2,G,50", "V1,2,Q,21"]
    export = rows(*lines, head="Frame,Station,OutputCase,M3\n")
    assert len(loads(space(export, None, dead="G", live="Q"), Template(RcBeam, BEAM.given | given))) == count


# Studies


def toml(table):
    return "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())


MEMBER = toml({"type": "rc-beam", **BEAM.given})
TABLES = f'[space]\ntable = "members.csv"\n[forces]\ntable = "export.csv"\n{toml(FORCES)}'


@pytest.fixture
def study(tmp_path, space):
    def study(text, export=EXPORT):
        space(export)
        (tmp_path / "study.toml").write_text(f'method = "form"\n{text}', "utf-8")
        return Study.load(tmp_path / "study.toml")

    return study


def test_a_scenario_changes_the_sums_and_the_stored_study_is_whole(study, tmp_path):
    scenario = '[[scenario]]\nname = "Light"\nforces.dead = "DEAD"\n'
    study(f"[member]\n{MEMBER}{TABLES}{scenario}", WITH_SHEAR).run().write(tmp_path / "out", report=False)
    results = read(tmp_path / "out" / "results.json")
    assert [case.inputs["dead"] for case in results.scenario("Light").cases] == [-30, 40, 60]
    assert results.study["forces"] == FORCES | {"table": "export.csv"}
    assert results.versions["export.csv"].startswith("SHA-256")
    assert (results.cases[1].member, len(results.groups[0].left_out)) == ("V1", 1)


def test_groups_take_their_own_force_from_one_export(study, tmp_path):
    (tmp_path / "first.csv").write_text("Frame,d\nV1,450\n")
    web = toml({"type": "rc-shear", **WEB.given})
    groups = f"""[[group]]\nname = "Bending"\n[group.member]\n{MEMBER}
        [[group]]\nname = "Shear"\nspace.table = "first.csv"\nforces.live = "2*LIVE"\n[group.member]\n{web}"""
    results = study(f'{TABLES}V = "V2"\n{groups}', WITH_SHEAR).run()
    assert [(case.inputs["dead"], case.inputs["live"]) for case in results.cases] == [
        *LOADS.values(),
        (14, 14),
    ]
    unread = "export.csv: these columns of forces are not read: V2 [KN]."  # V2 has no check of its shear
    assert [group.left_out for group in results.groups] == [(unread,), ()]
    with pytest.raises(InputError, match=r"forces\.N: no group has a use for it"):
        study(f'{TABLES}V = "V2"\nN = "P"\n{groups}')


def test_a_search_and_a_calibration_read_the_export(space):
    search = calibrate.inverse(BEAM, "fyk", [100, 700], target=3.0, space=space(), method="form")
    assert [case.member for case in search.cases if case.solution] == ["V1", "V1", "V2"]
    at_limit = Group(Template(RcBeam, BEAM.given | {"at_limit": True}), space(), "Beams")
    calibration = calibrate.calibrate_factors([at_limit], {"gamma_q": [1, 2.5]}, target=3.5, method="form")
    assert [case.weight for case in calibration.cases] == [0.25, 0.25, 0.5]
    assert calibration.after.beta_mean == pytest.approx(3.5, abs=0.05)


def test_a_resumed_run_notices_a_changed_export(study, tmp_path, monkeypatch):
    monkeypatch.setattr("calibrate.running.checkpoint._PATIENCE", -1.0)
    text, options = f"[member]\n{MEMBER}{TABLES}", {"checkpoint": tmp_path / "chunks", "resume": True}
    study(text).run(**options)
    with pytest.raises(InputError, match="the study has changed"):
        study(text, EXPORT.replace("40", "41")).run(**options)


# Columns, which take several forces

COLUMN_EXPORT = rows(
    *(
        "C1,0,G,-700,15",
        "C1,4,G,-690,-8",
        "C1,0,Q,-500,15",
        "C1,4,Q,-500,-9",
        "C1,0,W,-0.1,-110",
        "C1,4,W,-0.1,70",
    ),
    head="Frame,Station,OutputCase,P,M3\n",
)
COLUMN_FORCES = {"N": "-P", "dead": "G", "live": "Q", "wind": ["W", "-W"]}


def test_each_station_of_a_column_has_its_own_force_and_moment_and_the_index_that_it_has_alone(space):
    results = calibrate.sweep(COLUMN, space(COLUMN_EXPORT, None, **COLUMN_FORCES), method="form")
    top = {"dead": 690, "dead.M": -8, "live": 500, "live.M": -9, "wind": -0.1, "wind.M": -70}
    assert (len(results.cases), results.cases[3].inputs) == (4, top)
    alone = calibrate.reliability(COLUMN.build(results.cases[2].inputs), method="form").case
    assert results.cases[2].beta == pytest.approx(alone.beta, abs=1e-6)


@pytest.mark.parametrize(("unit", "is_doubted"), [("P", False), ("P [N]", True)])
def test_a_small_force_is_doubted_only_if_all_are_small(space, unit, is_doubted):
    results = calibrate.check(COLUMN, space(COLUMN_EXPORT.replace("P", unit), None, **COLUMN_FORCES))
    assert ("usual range" in results.cases[0].message) == is_doubted


def test_a_portuguese_header_that_replaces_the_study_s_own_value_is_named(tmp_path):
    (path := tmp_path / "columns.csv").write_text("Nome,Perfil\nP1,CS 300x62\n")
    given = {"code": "NBR 8800:2008", "fy": 250, "length": 3000, "dead": 500, "live": 200}

    def warnings(**more):
        return " ".join(calibrate.check(Template(SteelColumn, given | more), {"table": path}).warnings)

    assert "'Perfil' was read as section" in warnings(section="CS 300x76")
    assert not warnings()
