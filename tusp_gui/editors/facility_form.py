"""Asks for a facility or a crew: its tasks, tracks, capacity, opening hours and shared staff."""

from dataclasses import replace
from itertools import count

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QListWidget, QListWidgetItem, QSpinBox, QWidget

from tusp_core.formats.opening_hours import hours_text, parse_periods, parse_repeats
from tusp_core.model import Crew, Facility, Yard
from tusp_core.model.errors import require
from tusp_gui.dialogs.questions import Form
from tusp_gui.widgets.basics import configured


def track_list(yard: Yard, ticked: tuple[str, ...]) -> QListWidget:
    tracks = configured(QListWidget(), flow=QListWidget.Flow.LeftToRight, isWrapping=True, maximumHeight=96, spacing=2)
    for name in yard.tracks:
        QListWidgetItem(name, tracks).setCheckState(
            Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked
        )
    return tracks


def ticked_in(tracks: QListWidget) -> tuple[str, ...]:
    items = map(tracks.item, range(tracks.count()))
    return tuple(item.text() for item in items if item.checkState() == Qt.CheckState.Checked)


def new_facility(yard: Yard, tracks: tuple[str, ...], *, crew: bool) -> Facility:
    facility_id = next(str(number) for number in count(1) if str(number) not in yard.facility_by_id)
    name, task = ("Maintenance crew", "check") if crew else ("Cleaning platform", "cleaning")
    return Facility(facility_id, name, tracks, (task,), crew=crew)


def with_facility(yard: Yard, facility_id: str, facility: Facility | None, crew: Crew | None = None) -> Yard:
    """Adds or replaces it, or with None removes it."""
    facilities = {each.id: each for each in yard.facilities} | {facility_id: facility}
    crews = {
        each.name: replace(each, facilities=tuple(other for other in each.facilities if other != facility_id))
        for each in yard.crews
    }
    if crew:
        others = crews[crew.name].facilities if crew.name in crews else ()
        crews[crew.name] = replace(crew, facilities=(*others, facility_id))
    return replace(
        yard,
        facilities=tuple(filter(None, facilities.values())),
        crews=tuple(each for each in crews.values() if each.facilities),
    )


def ask_facility(parent: QWidget, yard: Yard, facility: Facility) -> Yard | None:
    form = Form(parent, "Crew" if facility.crew else "Facility")
    shared = yard.crew_of(facility.id)
    name = form.text("&Name", facility.name, width=440)
    tasks = configured(form.text("&Tasks", ", ".join(facility.tasks)), placeholderText="cleaning, washing")
    hours = form.text("&Open", hours_text(facility))
    hours.setPlaceholderText("Always; or such as 22:00-07:00, or Mon-Fri 22:00-07:00; Sat 08:00-16:00")
    repeats = form.field(
        "",
        configured(
            QCheckBox("These hours &repeat every day, or on the weekdays named"),
            checked=bool(facility.repeats or not facility.hours),
            toolTip="Weekdays follow the project's date. Without a date, the first day is a Monday.",
        ),
    )
    tracks = form.field("Trac&ks", track_list(yard, facility.tracks))
    capacity = form.field("Trains at &a time", configured(QSpinBox(), maximum=1000, value=facility.capacity))
    roams = form.field(
        "", configured(QCheckBox("A &crew, which comes to where a train is parked"), checked=facility.crew)
    )
    staff = form.field(
        "&Shared staff",
        configured(QComboBox(), editable=True, toolTip="Name a crew that also works at other facilities"),
    )
    staff.addItems(["", *(crew.name for crew in yard.crews)])
    staff.setCurrentText(shared.name if shared else "")
    teams = form.field(
        "Its t&eams",
        configured(QSpinBox(), minimum=1, maximum=100, value=shared.teams if shared else 1, enabled=bool(shared)),
    )
    staff.currentTextChanged.connect(lambda text: teams.setEnabled(bool(text.strip())))
    staff.textActivated.connect(
        lambda text: teams.setValue(next((crew.teams for crew in yard.crews if crew.name == text), 1))
    )

    def read() -> Yard:
        offered = tuple(dict.fromkeys(filter(None, map(str.strip, tasks.text().split(",")))))
        require(name.text().strip() and offered and ticked_in(tracks), "give a name, a task and at least one track")
        edited = Facility(
            facility.id,
            name.text().strip(),
            ticked_in(tracks),
            offered,
            capacity.value(),
            roams.isChecked(),
            () if repeats.isChecked() else parse_periods(hours.text()),
            parse_repeats(hours.text()) if repeats.isChecked() else (),
        )
        crew = Crew(staff.currentText().strip(), teams.value(), ()) if staff.currentText().strip() else None
        return with_facility(yard, facility.id, edited, crew)

    return form.ask(read)
