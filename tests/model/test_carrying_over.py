from dataclasses import replace

from tests.support.sites import arrival, day, ladder, unit
from tusp_core.editing.carrying_over import with_track_renamed
from tusp_core.model import DriverPin, Project, TimePin
from tusp_core.model.walking import Walk


def test_a_new_track_name_reaches_walks_and_every_kind_of_pin_and_leaves_a_spare_anywhere():
    night = day(replace(ladder(200, 200), walks=(Walk("1", "2", 90),)), arrival("in", 1000, unit("u")))
    night = replace(night, timetable=replace(night.timetable, keeps_spares=True).with_spares_listed())
    project = Project("Night", night, pins=(TimePin("u", "1", 2000), DriverPin("u", "1", 2000, 1)))
    renamed = with_track_renamed(project, "1", "North")
    assert [pin.track for pin in renamed.pins] == ["North", "North"]
    assert renamed.scenario.yard.walks == (Walk("North", "2", 90),)
    assert [train.is_spare for train in renamed.scenario.timetable.remaining] == [True]
