"""Asks for the site rules: movement times, and the extensions of the thesis's chapter 6."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QSpinBox, QWidget

from tusp_core.formats.times import parse_clock
from tusp_core.model import Scenario, SiteRules
from tusp_core.model.rules import MAX_DRIVERS
from tusp_core.model.words import DAY, clock
from tusp_gui.dialogs.questions import Form
from tusp_gui.editors.facility_form import ticked_in, track_list
from tusp_gui.widgets.basics import configured, label

_INTRODUCTION = (
    "Prices steer the search and never make a plan invalid; an ordinary move costs about 0.3. "
    "Closures are in the timetable (F3), and concessions have prices of their own (Shift+F3). "
    "Shifts, breaks and walking are under Drivers (Ctrl+Shift+D)."
)


def ask_rules(parent: QWidget, scenario: Scenario) -> SiteRules | None:
    rules = scenario.rules
    form = Form(parent, "Site rules", _INTRODUCTION)

    def heading(text: str) -> None:
        form.fields.addRow(label(text, bold=True))

    def whole(name: str, key: str, lowest: int, highest: int, suffix: str = "", off: str = "") -> QSpinBox:
        value = getattr(rules, key)
        box = configured(
            QSpinBox(), objectName=key, minimum=lowest, maximum=highest, suffix=suffix, specialValueText=off
        )
        return form.field(name, configured(box, value=lowest if value is None else value))

    def price(name: str, key: str, suffix: str, off: str = "Free") -> QDoubleSpinBox:
        box = configured(
            QDoubleSpinBox(), objectName=key, maximum=1000.0, singleStep=0.1, suffix=suffix, specialValueText=off
        )
        return form.field(name, configured(box, value=float(getattr(rules, key) or 0)))

    def switch(text: str, key: str) -> QCheckBox:
        return form.field("", configured(QCheckBox(text), objectName=key, checked=getattr(rules, key)))

    heading("Driving")
    drivers = whole("&Drivers at a time", "drivers", 1, MAX_DRIVERS)
    track_time = whole("Time per &track", "track_time", 0, 3600, " s")
    switch_time = whole("Time per &switch", "switch_time", 0, 3600, " s")
    throw_time = whole("Or per switch th&rown", "throw_time", 0, 3600, " s", off="Positions are not remembered")
    overhead = switch("Electric units need the &overhead line", "needs_overhead_line")
    chains = switch("A reversing train may run on into empty tracks &beyond", "chain_reversals")
    repositioning = price("&Moving a train up", "repositioning_price", " each")
    waiting = price("&Waiting where there is no parking", "waiting_price", " an hour")
    heading("Opening hours (set per facility in the yard editor)")
    overtime = price("O&vertime", "overtime_price", " a minute", off="Forbidden")
    heading("Quiet hours")
    quiet_from = form.text("&From", clock(rules.quiet_from))
    quiet_until = form.text("&Until", clock(rules.quiet_until))
    night = price("A &night move", "night_move_price", " each")
    screens = form.field("Sound s&creens", track_list(scenario.yard, rules.screens))
    open_screen = price("An &empty screen", "open_screen_price", " an hour")

    def read() -> SiteRules:
        return replace(
            rules,
            track_time=track_time.value(),
            switch_time=switch_time.value(),
            repositioning_price=repositioning.value(),
            overtime_price=overtime.value() or None,
            quiet_from=parse_clock(quiet_from.text()) % DAY,
            quiet_until=parse_clock(quiet_until.text()) % DAY,
            night_move_price=night.value(),
            screens=ticked_in(screens),
            open_screen_price=open_screen.value(),
            waiting_price=waiting.value(),
            drivers=drivers.value(),
            needs_overhead_line=overhead.isChecked(),
            throw_time=throw_time.value() or None,
            chain_reversals=chains.isChecked(),
        )

    return form.ask(read)
