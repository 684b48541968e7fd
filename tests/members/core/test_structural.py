"""What every built-in member is made of."""

import numpy as np
import pytest

from codes.combinations import Situation
from codes.editions import NBR14323_2013
from members import RcBeam, ServiceBeam, SteelColumn, StructuralMember
from members.core.registry import built_in, member_class
from members.records.record import refused_cases

COLD = SteelColumn.EXAMPLE | {"code": "NBR 8800:2024", "time": None}


@pytest.mark.parametrize("name", built_in())
def test_at_most_three_of_our_classes_stand_above_a_member(name):
    above = [each for each in member_class(name).__mro__[1:] if each.__module__.startswith("members")]
    assert len(above) <= 3
    assert StructuralMember in above or name == "expression"


def test_a_cold_column_holds_no_fire_and_its_keys_still_read():
    cold, hot = SteelColumn(**COLD), SteelColumn(**SteelColumn.EXAMPLE)
    assert (cold.steel_fire, cold.heated) == (None, None)
    assert (cold.fy, cold.dead, cold.wind, cold.emissivity, cold.fire_load) == (250, 1200, None, 0.7, None)
    fire = hot.steel_fire
    assert (hot.time, fire.heating.time, fire.exposure.fire, fire.exposure.room) == (20, 20, "ISO 834", None)


def test_a_copy_with_other_keys_changes_the_parts_that_hold_them():
    copy = SteelColumn(**COLD).model_copy(update={"fy": 350.0, "live": 900.0})
    assert copy.check() == SteelColumn(**COLD | {"fy": 350, "live": 900}).check()


def test_an_edition_states_its_situation_for_each_check_and_a_draft_inherits_it():
    class Draft(NBR14323_2013):
        pass

    assert SteelColumn(**SteelColumn.EXAMPLE | {"code": Draft()}).design_situation is Situation.FIRE
    beam, in_service = RcBeam(**RcBeam.EXAMPLE), ServiceBeam(**ServiceBeam.EXAMPLE)
    assert beam.edition == in_service.edition
    assert (beam.design_situation, in_service.design_situation) == (Situation.PERSISTENT, Situation.SERVICE)


def test_refusals_are_masks_over_the_cases_of_the_member_and_of_its_parts():
    numbers = {"axis_distance": np.array([50.0, 500, 50]), "Mg": np.array([55.0, 55, -90])}
    beams = RcBeam(**RcBeam.EXAMPLE, at_limit=True).varied(numbers)
    with np.errstate(all="ignore"):
        assert refused_cases(beams).tolist() == [False, True, True]
