"""How times, lengths and trains are written for planners."""

from collections.abc import Iterable, Sequence

DAY = 86_400


def clock(time: int, *, seconds: bool | None = None, day: bool = True) -> str:
    """05:42 or 05:42:30, with +1 for the next day. By default seconds show only when there are any."""
    days, rest = divmod(time, DAY)
    text = f"{rest // 3600:02}:{rest // 60 % 60:02}"
    if seconds or (seconds is None and rest % 60):
        text += f":{rest % 60:02}"
    return f"{text}{days:+}" if days and day else text


def duration(seconds: int) -> str:
    """45 s, 4 min 30 s or 2 h 5 min."""
    amounts = ((seconds // 3600, "h"), (seconds // 60 % 60, "min"), (seconds % 60, "s"))
    return " ".join(f"{amount} {unit}" for amount, unit in amounts if amount) or "0 s"


def metres(length: float) -> str:
    return f"{round(length, 1):g} m"


def train_name(units: Iterable[str]) -> str:
    return "+".join(units)


def listing(names: Iterable[str]) -> str:
    """a, b and c."""
    *others, last = list(names) or ["nothing"]
    return f"{', '.join(others)} and {last}" if others else last


def some_of(names: Sequence[str], most: int = 6) -> str:
    """a, b and 7 more."""
    return listing(names if len(names) <= most + 1 else [*names[:most], f"{len(names) - most} more"])


def counted(count: int, noun: str) -> str:
    if count == 1:
        return f"1 {noun}"
    return f"{count} {noun}es" if noun.endswith(("s", "sh", "ch", "x")) else f"{count} {noun}s"


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, this leaves the names in the text as they are."""
    return text[:1].upper() + text[1:]
