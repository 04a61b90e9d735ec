"""How the versions of our files differ. Version 2 only adds keys, whose defaults mean what version 1 meant."""

from typing import Any

# Keys that most parts, trains and tasks leave at these values. Writing them would only make a file harder to read.
_USUAL: dict[str, Any] = {
    "essential": False,
    "price": None,
    "minute_price": None,
    "unit_price": None,
    "terms": {},
    "note": "",
    "label": "",
    "group": "",
    "longest_wait": None,
    "only_for": [],
    "barred_to": [],
    "preference": "none",
    "a_name": "",
    "b_name": "",
    "repeats": [],
}
_KEYED_BY_USERS_NAMES = ("shapes",)


def without_usual_values(content: Any) -> Any:
    if isinstance(content, list):
        return [without_usual_values(item) for item in content]
    if not isinstance(content, dict):
        return content
    trimmed = {
        key: value if key in _KEYED_BY_USERS_NAMES else without_usual_values(value) for key, value in content.items()
    }
    return {key: value for key, value in trimmed.items() if key not in _USUAL or value != _USUAL[key]}
