from dataclasses import replace

import pytest

from tests.support.sites import arrival, day, departure, ladder, unit
from tusp_core import read_project, write_project
from tusp_core.editing.carrying_over import with_scenario, with_track_renamed
from tusp_core.editing.cases import base_day, with_case
from tusp_core.editing.disruptions import with_delay
from tusp_core.model import DriverPin, InputError, ParkPin, Plan, Project, TimePin, Timetable, Variant
from tusp_core.model.walking import Walk


def test_a_new_track_name_reaches_walks_and_every_kind_of_pin_and_leaves_a_spare_anywhere():
    night = day(replace(ladder(200, 200), walks=(Walk("1", "2", 90),)), arrival("in", 1000, unit("u")))
    night = replace(night, timetable=replace(night.timetable, keeps_spares=True).with_spares_listed())
    project = Project("Night", night, pins=(TimePin("u", "1", 2000), DriverPin("u", "1", 2000, 1)))
    renamed = with_track_renamed(project, "1", "North")
    assert [pin.track for pin in renamed.pins] == ["North", "North"]
    assert renamed.scenario.yard.walks == (Walk("North", "2", 90),)
    assert [train.is_spare for train in renamed.scenario.timetable.remaining] == [True]


def coupled_night(*lengths):
    return day(ladder(*lengths), arrival("in", 1000, unit("u"), unit("v")), departure("out", 9000, "S-3", "S-3"))


def test_coupled_units_lose_their_pins_together():
    elsewhere = ParkPin("u", "2", 5000, 6000)
    pins = (ParkPin("u", "1", 2000, 4000), ParkPin("v", "1", 2000, 4000), elsewhere)
    carried, (note,) = with_scenario(Project("Night", coupled_night(300, 300), pins=pins), coupled_night(100, 300))
    assert carried.pins == (elsewhere,)
    assert note.startswith("2 pins no longer apply")


def delayed_night():
    night = coupled_night(300, 300)
    pins = (ParkPin("u", "1", 1500, 4000),)
    base = Project("Night", night, pins=pins, plan=Plan(), variants=(Variant("Planned", Plan(), pins),))
    delayed, _ = with_scenario(with_case(base, "Fog"), with_delay(night, night.timetable.arrivals[0], 1200))
    return base, delayed


def test_the_base_day_and_its_variants_come_through_a_case_a_file_and_a_new_track_name(tmp_path):
    base, delayed = delayed_night()
    assert delayed.pins != base.pins
    assert delayed.variants[0].pins == base.pins
    write_project(delayed, tmp_path / "a.tusp")
    assert base_day(read_project(tmp_path / "a.tusp")) == base
    assert base_day(with_track_renamed(delayed, "G", "Gate")) == with_track_renamed(base, "G", "Gate")


def test_a_change_that_would_lose_the_base_day_is_refused():
    _, delayed = delayed_night()
    empty = replace(delayed.scenario, fleet=(), timetable=Timetable(0, 100))
    with pytest.raises(InputError, match="would lose the base day"):
        with_scenario(delayed, empty)
