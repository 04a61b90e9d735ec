"""What a planner can say that a word in a sheet means."""

from tusp_core.formats.spreadsheet.columns import Direction
from tusp_core.formats.spreadsheet.lexicon import task_names
from tusp_core.formats.spreadsheet.places import gateway_name, gateways_of
from tusp_core.model import Scenario
from tusp_core.model.memory import WordKind


def meanings_of_words(kind: WordKind, site: Scenario) -> list[str]:
    match kind:
        case WordKind.TASK:
            return task_names(site.yard, site.timetable)
        case WordKind.SUBTYPE | WordKind.UNIT:
            return list(site.subtypes)
        case WordKind.TRACK:
            gateways = [gateway_name(site, gateway) for gateway in gateways_of(site)]
            return list(dict.fromkeys([*gateways, *site.yard.tracks]))
        case WordKind.DIRECTION:
            return list(map(str, Direction))
    return []
