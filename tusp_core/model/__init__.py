"""Frozen dataclasses for yards, timetables, plans and pins. Times are seconds, lengths are metres."""

from tusp_core.model.concessions import ConcessionKind, Prices, Ruling, TaskTerms, TrainTerms
from tusp_core.model.drawing import Bend, Drawing, Point
from tusp_core.model.errors import InputError
from tusp_core.model.hours import DailyHours, Period
from tusp_core.model.parts import End, Gateway, Part, PartKind, Preference, TrackEnd
from tusp_core.model.pins import DriverPin, MatchPin, ParkPin, Pin, Purpose, TimePin
from tusp_core.model.plan import Activity, Combine, Move, Plan, Service, Split, Step
from tusp_core.model.project import Case, Lesson, Note, Project, Setting, Showing, Variant
from tusp_core.model.rules import Disturbances, SiteRules
from tusp_core.model.scenario import Scenario
from tusp_core.model.staff import Driver
from tusp_core.model.timetable import (
    ANYWHERE,
    Arrival,
    Closure,
    Departure,
    Incoming,
    Outgoing,
    Position,
    RemainingTrain,
    StandingTrain,
    Subtype,
    Task,
    Timetable,
    Unit,
)
from tusp_core.model.walking import Walk
from tusp_core.model.yard import Crew, Facility, Yard

__all__ = [
    "ANYWHERE",
    "Activity",
    "Arrival",
    "Bend",
    "Case",
    "Closure",
    "Combine",
    "ConcessionKind",
    "Crew",
    "DailyHours",
    "Departure",
    "Disturbances",
    "Drawing",
    "Driver",
    "DriverPin",
    "End",
    "Facility",
    "Gateway",
    "Incoming",
    "InputError",
    "Lesson",
    "MatchPin",
    "Move",
    "Note",
    "Outgoing",
    "ParkPin",
    "Part",
    "PartKind",
    "Period",
    "Pin",
    "Plan",
    "Point",
    "Position",
    "Preference",
    "Prices",
    "Project",
    "Purpose",
    "RemainingTrain",
    "Ruling",
    "Scenario",
    "Service",
    "Setting",
    "Showing",
    "SiteRules",
    "Split",
    "StandingTrain",
    "Step",
    "Subtype",
    "Task",
    "TaskTerms",
    "TimePin",
    "Timetable",
    "TrackEnd",
    "TrainTerms",
    "Unit",
    "Variant",
    "Walk",
    "Yard",
]
