"""An interrupted run goes on from its finished chunks, and gives the numbers of a whole one."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import calibrate
from calibrate.analyses import sweep
from tests.hard_problems import standard

SPACE = {"a": [2.0 + step / 10 for step in range(12)]}
OPTIONS = {"method": "importance", "samples": 2000}


def interrupt(stage, done, total):
    if done == 8:
        raise KeyboardInterrupt


@pytest.fixture
def interrupted(tmp_path):
    """A member whose run was interrupted after two of its three chunks."""
    member = standard("a - x1", 1, a=3)
    with pytest.raises(KeyboardInterrupt):
        calibrate.sweep(member, SPACE, **OPTIONS, checkpoint=tmp_path, progress=interrupt)
    return member


@pytest.fixture
def computed(monkeypatch):
    sizes, assess = [], sweep.assess
    monkeypatch.setattr(
        sweep, "assess", lambda member, size, *rest: sizes.append(size) or assess(member, size, *rest)
    )
    return sizes


def test_only_the_rest_is_computed(interrupted, computed, tmp_path):
    resumed = calibrate.sweep(interrupted, SPACE, **OPTIONS, checkpoint=tmp_path, resume=True)
    assert computed == [4]
    assert resumed == calibrate.sweep(interrupted, SPACE, **OPTIONS)


def without_a_block(content, _):
    chunk = json.loads(content)
    return content.partition(b"\n")[0] + b"\n" + json.dumps([chunk["cases"][0], []]).encode() + b"}"


@pytest.mark.parametrize(
    "spoil",
    [
        lambda content, _: content[:100],
        lambda *_: bytes(range(256)),
        without_a_block,
        lambda content, _: content.replace(b'"<f8","A', b'"<f8","B'),
        lambda _, neighbour: neighbour,
    ],
)
def test_a_damaged_chunk_is_computed_again(interrupted, computed, tmp_path, spoil):
    chunk, other = sorted(tmp_path.glob("chunk-*"))
    chunk.write_bytes(spoil(chunk.read_bytes(), other.read_bytes()))
    resumed = calibrate.sweep(interrupted, SPACE, **OPTIONS, checkpoint=tmp_path, resume=True)
    assert computed == [4, 4]
    assert resumed == calibrate.sweep(interrupted, SPACE, **OPTIONS)


def test_a_chunk_of_another_study_is_never_used(interrupted, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        other = standard("a - 2 * x1", 1, a=3)
        calibrate.sweep(other, SPACE, **OPTIONS, checkpoint=tmp_path / "other", progress=interrupt)
    ours, theirs = (min(each.glob("chunk-*")) for each in (tmp_path, tmp_path / "other"))
    ours.write_bytes(theirs.read_bytes())
    resumed = calibrate.sweep(interrupted, SPACE, **OPTIONS, checkpoint=tmp_path, resume=True)
    assert resumed == calibrate.sweep(interrupted, SPACE, **OPTIONS)


def test_a_link_in_place_of_a_chunk_is_refused(interrupted, tmp_path):
    chunk = min(tmp_path.glob("chunk-*"))
    chunk.symlink_to(chunk.rename(tmp_path / "mine"))
    with pytest.raises(calibrate.InputError, match="is a link"):
        calibrate.sweep(interrupted, SPACE, **OPTIONS, checkpoint=tmp_path)


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 1},
        {"target": 3.0},
        {"space": {"a": [*SPACE["a"][:-1], 9.0]}},
        {"space": SPACE | {"x1.std": [1.1]}},
    ],
)
def test_a_changed_study_is_refused_and_the_chunks_stay(interrupted, tmp_path, change):
    with pytest.raises(calibrate.InputError, match="has changed"):
        calibrate.sweep(interrupted, **{"space": SPACE} | OPTIONS | change, checkpoint=tmp_path, resume=True)
    assert len(list(tmp_path.glob("chunk-*"))) == 2


def test_with_nothing_to_resume_it_starts_afresh(tmp_path):
    results = calibrate.reliability(standard("3 - x1", 1), checkpoint=tmp_path, resume=True)
    assert "started afresh" in results.warnings[0]


def test_a_checkpoint_is_locked_while_its_run_lasts(tmp_path):
    member, refusals = standard("3 - x1", 1), []

    def start_another(stage, done, total):
        if stage == "Reliability":
            refusals.append(pool.submit(calibrate.reliability, member, checkpoint=tmp_path).exception())

    with ThreadPoolExecutor() as pool:
        calibrate.reliability(member, checkpoint=tmp_path, progress=start_another)
        assert pool.submit(calibrate.reliability, member, checkpoint=tmp_path).exception() is None
    assert {"another run is using" in str(each) for each in refusals} == {True}
