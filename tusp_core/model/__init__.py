"""Frozen dataclasses for yards, timetables, plans and pins. Times are seconds, lengths are metres."""

from tusp_core.model.concessions import ConcessionKind, Prices, Ruling, TaskTerms, TrainTerms
from tusp_core.model.drawing import Bend, Drawing, Point
from tusp_core.model.errors import InputError
from tusp_core.model.parts import End, Gateway, Part, PartKind, TrackEnd
from tusp_core.model.pins import MatchPin, ParkPin, Pin
from tusp_core.model.plan import Activity, Combine, Move, Plan, Service, Split, Step
from tusp_core.model.project import Lesson, Note, Project, Variant
from tusp_core.model.rules import Disturbances, SiteRules
from tusp_core.model.scenario import Scenario
from tusp_core.model.timetable import (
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
from tusp_core.model.yard import Crew, Facility, Period, Yard

__all__ = [
    "Activity",
    "Arrival",
    "Bend",
    "Closure",
    "Combine",
    "ConcessionKind",
    "Crew",
    "Departure",
    "Disturbances",
    "Drawing",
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
    "Prices",
    "Project",
    "RemainingTrain",
    "Ruling",
    "Scenario",
    "Service",
    "SiteRules",
    "Split",
    "StandingTrain",
    "Step",
    "Subtype",
    "Task",
    "TaskTerms",
    "Timetable",
    "TrackEnd",
    "TrainTerms",
    "Unit",
    "Variant",
    "Yard",
]
