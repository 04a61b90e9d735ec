"""The kinds of work that depots name alike, in English, Dutch and German."""

import re
from functools import lru_cache

from tusp_core.formats.spreadsheet.columns import words_of

CLEANING = "cleaning"
WASHING = "washing"
_INSIDE = "interior|internal|inside|int|inwendige?|interne?|interieur|binnen(?:kant)?|innen(?:raum)?"
_OUTSIDE = "exterior|external|outside|ext|uitwendige?|externe?|buiten(?:kant)?|aussen"
_ANYWHERE = "train|trein|zug|fahrzeug|carriage|unit|daily|routine|machine"
_KINDS = {
    CLEANING: "clean(?:ing|ed|s)?|cln|reinig(?:en|ing|ung)|rein|schoonma(?:ak|ken)|putzen|saubern|sweep|valet",
    WASHING: "wash(?:ing|ed|es|er|plant)?|cwm|wass(?:en|ing)|was(?:beurt|machine|straat|installatie)?|"
    "wae?sche|wasch(?:en|anlage|ung)|ara",
    "toilets": "cet(?:ing)?|(?:toilets?|toiletten|wc)(?:emptying|empty|discharge|tanks?|legen|entsorgung|entleerung)?|"
    "entsorg(?:en|ung)|fae?kalien(?:entsorgung)?|fecalien(?:afvoer)?|bioreactor(?:legen)?",
    "check": "(?:safety|technical|technische|veiligheids|sicherheits|sicht)?"
    "(?:check(?:s|ing)?|inspect(?:ion|ie|eren)?|insp|exam(?:ination)?|controle(?:ren)?|kontrolle|inspektion|"
    "prue?f(?:ung|en)|keuring|nachschau)",
    "maintenance": "maintenance|maint|repairs?|onderhoud|reparatie|wartung|instandhaltung|reparatur",
    "fuel": "(?:re)?fuel(?:l?ing)?|(?:be|af)?tanken|betankung|diesel",
    "sand": "sand(?:ing|en)?|zand(?:vullen)?|besand(?:en|ung)",
    "water": "water(?:ing|vullen)?|(?:frisch)?wasser",
}
_PLACE = f"{_INSIDE}|{_OUTSIDE}|{_ANYWHERE}"
_WHOLE = {kind: re.compile(f"({_PLACE})?(?:{words})({_PLACE})?") for kind, words in _KINDS.items()}
_STEMS = {
    WASHING: "wash|wasch|wassen|wasmach|wasstr",
    CLEANING: "clean|reinig|schoonma",
    "check": "check|inspe[ck]t|[ck]ontrol|monteur",
}


def _placed(kind: str, place: str) -> str:
    """Cleaning the outside is washing."""
    if kind == CLEANING and re.search(_OUTSIDE, place):
        return WASHING
    return CLEANING if kind == WASHING and re.fullmatch(_INSIDE, place) else kind


@lru_cache(maxsize=4096)
def kind_of_work(text: str) -> str | None:
    """Only if the whole text says so. "No wash" and "heavy clean" are not among these kinds."""
    letters = "".join(words_of(text))
    for kind, pattern in _WHOLE.items():
        if match := pattern.fullmatch(letters):
            return _placed(kind, match[1] or match[2] or "")
    return None


def likely_kind_of_work(task: str) -> str | None:
    """For the site's own names, which may be as loose as Reinigingsperron."""
    letters = "".join(words_of(task))
    return next((_placed(kind, letters) for kind, stems in _STEMS.items() if re.search(stems, letters)), None)
