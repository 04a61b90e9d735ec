"""Finds the gateway of an arrival or a departure, and the track of a train that stands."""

from tusp_core.formats.spreadsheet.columns import Direction
from tusp_core.formats.spreadsheet.drafts import Draft
from tusp_core.formats.spreadsheet.lexicon import Lexicon
from tusp_core.formats.spreadsheet.problems import Cell, Log
from tusp_core.formats.spreadsheet.values import is_blank
from tusp_core.model import ANYWHERE, Arrival, Departure, End, Gateway, InputError, Scenario
from tusp_core.model.errors import require
from tusp_core.model.memory import WordKind
from tusp_core.model.words import listing


def gateway_name(scenario: Scenario, gateway: Gateway) -> str:
    """A track with the main line at both ends is written with the end that faces the yard: 906a:B."""
    ways_in = [each for each in gateways_of(scenario) if each.track == gateway.track]
    return f"{gateway.track}:{gateway.yard_end}" if len(ways_in) > 1 else gateway.track


def gateways_of(site: Scenario) -> list[Gateway]:
    """In a yard that marks none, every dead end might be one."""
    return site.gateways or [gateway for track in site.yard.tracks for gateway in site.yard.possible_gateways(track)]


def unnamed_gateway(draft: Draft) -> str:
    """The word under which the planner says where trains go that name no gateway."""
    return f"every {draft.direction} without a gateway"


class Places:
    def __init__(self, lexicon: Lexicon, log: Log) -> None:
        self._lexicon = lexicon
        self._site = lexicon.site
        self._log = log
        self._kept: set[Gateway] = set()  # by trains that name none, from the present timetable
        self._busiest: Gateway | None = None  # once a train that names none has got it

    def _track(self, cell: Cell) -> str:
        require(cell.text, "the track is missing")
        track = self._lexicon.track_like(cell.text)
        self._lexicon.record(WordKind.TRACK, cell.text, track, cell)
        if track is None:
            raise InputError(f'the yard has no track "{cell.text}"')
        return track

    def _gateways_named(self, text: str) -> list[Gateway]:
        text = self._lexicon.correction(WordKind.TRACK, text) or text
        name, _, end = text.rpartition(":")
        has_end = text not in self._site.yard.tracks and end.upper() in tuple(End)
        track = self._lexicon.track_like(name if has_end else text)
        if track is None:
            return []
        if has_end:
            return [Gateway(track, End(end.upper()))]
        return [each for each in self._site.gateways if each.track == track] or self._site.yard.possible_gateways(track)

    def _usual_gateway(self, draft: Draft, cell: Cell) -> Gateway:
        known = self._site.gateways
        if len(known) == 1:
            return known[0]
        word = unnamed_gateway(draft)
        chosen = self._gateways_named(word)
        if not chosen and known and not draft.table.is_own:
            timetable = self._site.timetable
            before = timetable.arrival_by_id if draft.direction.is_incoming else timetable.outgoing_by_id
            if isinstance(train := before.get(draft.name), Arrival | Departure):
                self._kept.add(train.gateway)
                return train.gateway
            chosen = known[:1]
            self._busiest = known[0]
        self._lexicon.record(WordKind.TRACK, word, gateway_name(self._site, chosen[0]) if chosen else None, cell)
        require(chosen, f"name the gateway: {', '.join(each.track for each in known) or 'the yard has none yet'}")
        return chosen[0]

    def note_unnamed_gateways(self) -> None:
        keep = "keep the one that they have in the present timetable"
        if self._busiest:
            use = f"use {gateway_name(self._site, self._busiest)}, the busiest"
            words = f"{keep}, and new ones {use}" if self._kept - {self._busiest} else use
            self._log.note(f"Trains that name no gateway {words}.")
        elif self._kept:
            self._log.note(f"Trains that name no gateway {keep}.")

    def _gateway(self, draft: Draft, cell: Cell) -> Gateway:
        if is_blank(cell.text) and cell.text not in self._site.yard.tracks:
            return self._usual_gateway(draft, cell)
        options = self._gateways_named(cell.text)
        known = self._site.gateways
        is_inside = self._lexicon.track_like(cell.text) is not None
        if not options and not draft.table.is_own and known and (is_inside or len(known) == 1):
            self._log.note(
                f'Column "{cell.heading}" names places that are no gateway, and these are not used', cell.text
            )
            return self._usual_gateway(draft, cell)
        self._lexicon.record(
            WordKind.TRACK, cell.text, gateway_name(self._site, options[0]) if len(options) == 1 else None, cell
        )
        track = options[0].track if options else self._track(cell)
        require(
            options,
            f"track {track} does not lead out of the yard; the gateways are {listing(each.track for each in known)}",
        )
        require(len(options) == 1, f"write {track}:A or {track}:B, with the end that faces the yard")
        return options[0]

    def of(self, draft: Draft) -> Gateway | str | None:
        """None after a problem."""
        cells = [cell for cell in draft.track_cells if cell.text] or draft.track_cells[:1]
        if draft.direction is Direction.REMAINING and not cells[0].text and len(draft.members) == 1:
            return ANYWHERE
        place: Gateway | str | None = None
        for cell in cells:
            with self._log.blaming(cell):
                named = self._gateway(draft, cell) if draft.direction.is_passing else self._track(cell)
                require(
                    place in (None, named), f"train {draft.name} has another track in an earlier row: {cells[0].text}"
                )
                place = named
        return place
