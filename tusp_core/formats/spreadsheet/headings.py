"""What a heading or a title says, in English, Dutch or German."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import TypeVar

from tusp_core.formats.spreadsheet.columns import Direction, plain, words_of

_Key = TypeVar("_Key")


class Role(StrEnum):
    UNUSED = "not used"
    DIRECTION = "direction"
    MARK = "tick"  # a tick here makes the row an arrival, or a departure
    TRAIN = "train"
    TIME = "time"
    DATE = "date"
    TRACK = "track"
    UNIT = "units"
    SUBTYPE = "subtypes"
    FORMATION = "units or subtypes"
    COUNT = "number of units"
    CARRIAGES = "number of carriages"
    POSITION = "position"
    RANK = "rank"
    LENGTH = "length"
    WORK = "list of work"
    TASK = "task"
    NOTE = "note"
    TRAIN_NOTE = "train note"
    UNIT_NOTE = "unit note"
    CANCELLED = "cancelled"


FORMATION_ROLES = (Role.UNIT, Role.SUBTYPE, Role.FORMATION)
NOTE_ROLES = (Role.NOTE, Role.TRAIN_NOTE, Role.UNIT_NOTE)
SIDES = (Direction.ARRIVAL, Direction.DEPARTURE)


@dataclass(frozen=True)
class Meaning:
    role: Role
    side: Direction | None = None  # if the column is only about arrivals, or only about departures
    position: int | None = None  # in the formation, from the front
    task: str = ""

    def __str__(self) -> str:
        """As the planner sees it and the site remembers it."""
        if self.role is Role.TASK:
            return f"task: {self.task}"
        return f"{self.side} {self.role}" if self.side else str(self.role)


_SIDED_ROLES = (Role.TRAIN, Role.TIME, Role.DATE, Role.TRACK, Role.FORMATION)
CHOICES = (
    *(Meaning(role) for role in Role if role not in (Role.TASK, Role.MARK)),
    *(Meaning(role, side) for side in SIDES for role in (*_SIDED_ROLES, Role.MARK)),
)


def meaning_named(text: str) -> Meaning | None:
    if text.startswith("task:") and (task := text.removeprefix("task:").strip()):
        return Meaning(Role.TASK, task=task)
    return next((meaning for meaning in CHOICES if str(meaning) == text), None)


def by_word(lists: Mapping[_Key, str]) -> dict[str, _Key]:
    return {word: key for key, words in lists.items() for word in words.split()}


# A table with these headings is our own: its rows run from A to B.
_OWN_WORDS = by_word(
    {
        Role.DIRECTION: "direction kind event inout richting soort richtung art",
        Role.TRAIN: "train trainid trainnumber trainno trein treinnummer treinnr zug zugnummer zugnr",
        Role.TIME: "time datetime tijd tijdstip zeit uhrzeit",
        Role.TRACK: "track gateway spoor gleis",
        Role.UNIT: "unit unitid unitnumber treinstel stel materieelnummer einheit fahrzeug triebzug",
        Role.SUBTYPE: "subtype type unittype materieel materieeltype typ baureihe",
        Role.POSITION: "position positie",
        Role.RANK: "rank volgorde reihenfolge",
        Role.DATE: "date datum",
        Role.LENGTH: "length lengte lange laenge",
    }
)
_ROLE_WORDS = _OWN_WORDS | by_word(
    {
        Role.DIRECTION: """av ad io iu ea anab inuit einaus arrdep aankvertr arrivaldeparture aankomstvertrek
            ankunftabfahrt ankabf dir movement move beweging bewegung""",
        Role.TRAIN: "headcode service working reporting trainreporting trn tid rit ritnummer fahrt fahrtnummer zn",
        Role.TIME: "times due clock when tijden zeiten uhr",
        Role.DATE: "day weekday dag weekdag tag wochentag",
        Role.TRACK: "road siding line gate entry exit sporen opstelspoor abstellgleis",
        Role.UNIT: """units set sets vehicle vehicles fleetnumber treinstellen stellen materieelnummers materieelnr
            matnr einheiten fahrzeuge triebzuge triebzuege triebwagen tz fzg fz tfz""",
        Role.SUBTYPE: """subtypes types class classes unitclass stocktype traintype settype traction fleet series
            treintype treinsteltype materieelsoort mattype mat serie reeks br baureihen typen fahrzeugtyp bauart""",
        Role.FORMATION: """formation consist composition stock rollingstock formed allocation samenstelling formatie
            compositie inzet zugbildung reihung wagenreihung zusammenstellung komposition garnitur""",
        Role.COUNT: """count qty quantity noofunits numberofunits unitcount aantal aantalstellen aantaltreinstellen
            anzahl anz anzahlfahrzeuge anzahleinheiten""",
        Role.CARRIAGES: "cars carriages coaches bakken aantalbakken rijtuigen wagenzahl",
        Role.POSITION: "pos",
        Role.WORK: """work works task tasks job jobs servicing services activity activities treatment todo
            werk werkzaamheden taak taken behandeling behandelingen activiteiten tatigkeit tatigkeiten taetigkeit
            taetigkeiten arbeit arbeiten aufgabe aufgaben leistungen behandlung""",
        Role.NOTE: """note notes remark remarks comment comments info defects opmerking opmerkingen opm bijzonderheden
            toelichting notitie notities bemerkung bemerkungen bem hinweis hinweise anmerkung anmerkungen notiz
            notizen kommentar""",
        Role.TRAIN_NOTE: "trainnote trainnotes",
        Role.UNIT_NOTE: "unitnote unitnotes",
        Role.CANCELLED: "cancelled canceled vervallen opgeheven ausfall",
    }
)
# These name a direction wherever they stand in a title.
_PLAIN_DIRECTIONS = by_word(
    {
        Direction.ARRIVAL: """arrival arrivals arrive arrives arriving arr inbound incoming inward inwards aankomst
            aankomsten aank aankomend aankomende binnenkomst binnenkomend binnenkomende inkomend inkomende ankunft
            ankunfte ankuenfte ank ankommend ankommende einfahrt einfahrten eingang zugang zulauf""",
        Direction.DEPARTURE: """departure departures depart departs departing dep leaves leaving
            outbound outgoing outward outwards
            vertrek vertrekken vertr vertrekkend vertrekkende uitgaand uitgaande abfahrt abfahrten abf abfahrend
            abfahrende ausfahrt ausfahrten ausgang abgang""",
        Direction.STANDING: "standing beginstand anfangsbestand overstand",
        Direction.REMAINING: "remaining eindstand endbestand",
    }
)
_SHORT_SIDES = by_word(
    {Direction.ARRIVAL: "in an ein eta sta binnen", Direction.DEPARTURE: "out uit ab aus etd std buiten"}
)
DIRECTION_WORDS = (
    _PLAIN_DIRECTIONS
    | _SHORT_SIDES
    | by_word(
        {
            Direction.STANDING: """stands start staat stabled onsite ondepot alreadyonsite alreadyondepot aanwezig
                abgestellt bestand""",
            Direction.REMAINING: "remains stays end blijft bleibt",
        }
    )
)
_SIDE_PHRASES = by_word(
    {
        Direction.ARRIVAL: "ondepot ontodepot todepot onshed timeon runin",
        Direction.DEPARTURE: "offdepot exdepot offshed timeoff runout",
    }
)
_TRAIN_PHRASES = by_word(
    {
        Direction.ARRIVAL: """comesas comesinas formedby formedfrom formedoff previousworking previousservice
            previoustrain komtals komtbinnenals komtaanals vantrein uittrein vorigetrein kommtals kommtanals vonzug
            auszug vorzug vorleistung""",
        Direction.DEPARTURE: """forms toform goesas goesoutas nextworking nextservice nexttrain wordt wordttrein
            vertrektals gaatals gaatuitals naartrein volgendetrein folgezug folgeleistung wirdzu wirdzug gehtals
            fahrtals fahrtabals weiterals""",
    }
)
AS_WORDS = ("as", "als")  # after a side, as in Out as
_FILLERS = by_word(
    {
        None: """no nos nr nrs num number numbers nummer nummers nummern id code s of the at ex on booked planned plan
        scheduled sched wtt gepland geplande soll geplant geplante depot yard site required req requested needed
        gevraagd gewenst benodigd benotigt st nd rd th e hh mm hhmm"""
    }
)
_LAST = 99
_POSITIONS = by_word(
    {
        1: "a front lead leading first voor voorste kop vorn vorne spitze fuhrend fuhrendes erste erstes eerste",
        2: "b second tweede zweite zweites",
        3: "c third derde dritte drittes",
        _LAST - 1: "middle centre mid midden middelste mitte",
        _LAST: "rear trailing trail tail last back achter achterste staart hinten schluss",
    }
)
_COMPOUND = re.compile(
    r"(aankomst|vertrek|ankunft|abfahrt|plan|soll)?s?(.+?)(nummers|nummern|nummer|nrs|nr)?",
)
_BRACKETS = re.compile(r"\s*[(\[\uff08]([^()\[\]]*)[)\]\uff09]$")
_LONGEST_HEADING = 300
_REAR_FIRST = ("rearfirst", "tailfirst", "reartofront", "achternaarvoor", "hintennachvorn")
_A_TO_B = ("atob", "anaarb", "anachb")


def split_brackets(heading: str) -> tuple[str, str]:
    """The heading, and what stands in brackets at its end."""
    match = _BRACKETS.search(heading, max(0, len(heading) - _LONGEST_HEADING))
    return (heading[: match.start()], match[1].casefold()) if match else (heading, "")


def is_in_minutes(heading: str) -> bool:
    return any(word.startswith("min") for word in words_of(split_brackets(heading)[1]))


def says_rear_first(heading: str) -> bool:
    return any(words in plain(heading) for words in _REAR_FIRST)


def says_a_to_b(heading: str) -> bool:
    return plain(heading).endswith(_A_TO_B)


def own_role(heading: str) -> Role | None:
    return None if is_in_minutes(heading) else _OWN_WORDS.get(plain(split_brackets(heading)[0]))


def side_named(heading: str) -> Direction | None:
    sides = {_PLAIN_DIRECTIONS.get(word) or _SHORT_SIDES.get(word) for word in words_of(heading)} & set(SIDES)
    return sides.pop() if len(sides) == 1 else None


def position_named(word: str) -> int | None:
    return int(word) if word.isascii() and word.isdigit() and len(word) == 1 else _POSITIONS.get(word)


def _meaning_of_words(words: list[str], side: Direction | None) -> Meaning | None:
    """A heading is a role, perhaps with a side and a position, and with words that add nothing."""
    positions = [position for word in words if (position := position_named(word))]
    position = positions[0] if positions else None
    telling = [word for word in words if word not in _FILLERS and not position_named(word)]
    rest = "".join(word for word in telling if not side_named(word))
    if not rest and position:
        is_bare_mark = len(words) == 1 and len(words[0]) == 1
        return None if is_bare_mark else Meaning(Role.FORMATION, side, position)
    if not rest:
        return Meaning(Role.TIME, side) if side else None
    role = Role.TRAIN if side and rest in AS_WORDS else _ROLE_WORDS.get(rest)
    if role is None and (compound := _COMPOUND.fullmatch(rest)):
        role = _ROLE_WORDS.get(compound[2]) or _ROLE_WORDS.get(f"s{compound[2]}")
        side = side or _PLAIN_DIRECTIONS.get(compound[1])
    if role is Role.POSITION and position:
        role = Role.FORMATION
    if role is None or (position and role not in (*FORMATION_ROLES, Role.WORK, Role.NOTE)):
        return None
    return Meaning(role, side, position)


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning | None:
    """By the heading alone. Tasks are the site's own words, and are not known here."""
    if len(heading) > _LONGEST_HEADING or is_in_minutes(heading):
        return None
    name, remark = split_brackets(heading)
    if plain(name) in _TRAIN_PHRASES:
        return Meaning(Role.TRAIN, _TRAIN_PHRASES[plain(name)])
    if plain(name) in _SIDE_PHRASES:
        return Meaning(Role.TIME, _SIDE_PHRASES[plain(name)])
    if role := _ROLE_WORDS.get(plain(name)):
        is_position = role in FORMATION_ROLES and remark in _POSITIONS
        return Meaning(role, side_named(remark), _POSITIONS[remark] if is_position else None)
    return _meaning_of_words(words_of(name), side_named(heading))


def directions_in_title(title: str) -> set[Direction]:
    if whole := DIRECTION_WORDS.get(plain(title)) or _SIDE_PHRASES.get(plain(title)):
        return {whole}
    words = words_of(title)
    if len(words) == 2 and (side := side_named(title)) and any(word.startswith(("tr", "zu", "unit")) for word in words):
        return {side}  # trains in
    return {_PLAIN_DIRECTIONS[word] for word in words if word in _PLAIN_DIRECTIONS}
