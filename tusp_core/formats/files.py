"""Reading JSON as people really save it, and writing files without ever leaving half of one."""

import json
import os
import re
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeVar
from uuid import uuid4

import charset_normalizer
from pydantic import BaseModel, ValidationError

from tusp_core.model import InputError
from tusp_core.model.errors import require

PathLike = str | os.PathLike[str]
Json = dict[str, Any]
Schema = TypeVar("Schema", bound=BaseModel)

MAX_FILE_BYTES = 20 * 2**20
MAX_DEPTH = 32
_TOO_DEEP = f"nested too deeply; the limit is {MAX_DEPTH} levels"
_ENCODER = json.JSONEncoder(ensure_ascii=False)
_LINE_WIDTH = 160
_PAUSES_FOR_A_HELD_FILE = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6, 0.6)  # seconds, about two in all
_CUT_SHORT = "the file stops in the middle; copy it again, or use an earlier copy"
_SAVE_AS_UTF_8 = "save the file as UTF-8"
_OTHER_SCRIPT = re.compile(rb"[\xa1-\xff]{4}")  # no Western word has four accented letters in a row
_TAGS = (
    "move",
    "split",
    "combine",
    "service",
    "match",
    "park",
    "time",
    "driver",
)  # pydantic puts a record's kind in its place


@contextmanager
def located(place: PathLike) -> Iterator[None]:
    """Put a file's name, or a place in it, before any complaint about its content."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _line_at(content: bytes, offset: int) -> int:
    return content.count(b"\n", 0, offset) + 1


def _require_western(content: bytes, first_fault: int) -> None:
    """Windows-1252 reads nearly any bytes, and would garble the names in these files without a word."""
    if run := _OTHER_SCRIPT.search(content):
        line = _line_at(content, run.start())
        raise InputError(f"line {line}: the text is neither UTF-8 nor Windows-1252; {_SAVE_AS_UTF_8}")
    as_utf_8 = content.decode(errors="replace")
    faults = as_utf_8.count("\ufffd")
    sound = len(as_utf_8) - len(as_utf_8.encode("ascii", errors="ignore")) - faults
    line = _line_at(content, first_fault)
    require(sound < faults, f"line {line}: a character is not UTF-8 like the others; retype it, and {_SAVE_AS_UTF_8}")


def decode(content: bytes) -> str:
    encoding = json.detect_encoding(content)
    try:
        return content.decode(encoding).rstrip("\x1a\0")
    except UnicodeDecodeError as error:
        if error.reason in ("unexpected end of data", "truncated data") and not content[: error.start].isascii():
            raise InputError(_CUT_SHORT) from None
        if encoding.startswith("utf-8"):
            _require_western(content, error.start)
        # Not Unicode, so saved by a Windows editor or not text at all.
        guess = charset_normalizer.from_bytes(content, cp_isolation=["cp1252"], threshold=1.0).best()
        if guess is None or encoding != "utf-8":
            raise InputError(f"not a text file in UTF-8, UTF-16 or Windows-1252; {_SAVE_AS_UTF_8}") from None
        return str(guess)


def _without_repeats(pairs: list[tuple[str, Any]]) -> Json:
    content: Json = {}
    for key, value in pairs:
        require(key not in content or content[key] == value, f'the key "{key}" stands twice in one object')
        content[key] = value
    return content


def read_bytes(path: PathLike) -> bytes:
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    require(len(content) <= MAX_FILE_BYTES, f"larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    return content


def _members(value: object) -> Iterable[object]:
    if isinstance(value, dict):
        return value.values()
    return value if isinstance(value, list) else ()


def _is_too_deep(value: object) -> bool:
    level = [value]
    for _ in range(MAX_DEPTH):
        level = [member for holder in level for member in _members(holder)]
    return bool(level)


def _is_cut_short(error: json.JSONDecodeError) -> bool:
    """A cut may fall inside a text, a number, or a word such as null."""
    rest = error.doc[error.pos :].strip()
    if error.msg.startswith("Unterminated") or not rest:
        return True
    is_in_object = error.doc[: error.pos].lstrip().startswith("{") and error.msg != "Extra data"
    return is_in_object and re.fullmatch(r"[\w.+\\-]+", rest) is not None


def _syntax_fault(error: json.JSONDecodeError) -> str:
    if _is_cut_short(error):
        return _CUT_SHORT
    before = error.doc[: error.pos].rstrip()
    rest = error.doc[error.pos :].strip()
    if rest.startswith(("//", "/*", "#")):
        return "JSON has no comments; remove this one"
    if (before.endswith(",") and rest[0] in "]}") or "trailing comma" in error.msg:
        return "JSON allows no comma before a closing bracket; remove it"
    found = json.dumps(rest.splitlines()[0][:20], ensure_ascii=False)
    return f"not valid JSON: {error.msg} (found {found})"


def read_json(path: PathLike) -> Json:
    text = decode(read_bytes(path))
    require(text.strip(), "the file is empty")
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {_syntax_fault(error)}") from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except InputError:
        raise
    except ValueError:
        raise InputError("holds a number with too many digits") from None
    if not isinstance(value, dict):
        raise InputError("expected a JSON object in { } at the top")
    require(not _is_too_deep(value), _TOO_DEEP)
    return value


def _quoted(value: object) -> str:
    return json.dumps(value, default=str)[:60]


def _place_of(error: Mapping[str, Any]) -> str:
    """Like activities[3].start."""
    place = ""
    for above, key in pairwise(("", *error["loc"])):
        if isinstance(key, int):
            place += f"[{key}]"
        elif not (isinstance(above, int) and key in _TAGS):
            place += f".{key}"
    if error["type"].startswith("union_tag"):
        place += ".kind"
    return place.lstrip(".")


def _cause_of(error: Mapping[str, Any]) -> str:
    match error["type"]:
        case "missing" | "union_tag_not_found":
            return "is missing"
        case "union_tag_invalid":
            return f"should be one of {error['ctx']['expected_tags']} (found {_quoted(error['input']['kind'])})"
        case "extra_forbidden" | "unexpected_keyword_argument":
            return "is not a key of this format"
        case "value_error":
            return str(error["ctx"]["error"])
        case "model_type" | "dataclass_type":
            cause = "should be an object in { }"
        case "tuple_type":
            cause = "should be a list in [ ]"
        case _:
            cause = error["msg"].removeprefix("Input ")
    if isinstance(error["input"], dict | list):
        return cause
    return f"{cause} (found {_quoted(error['input'])})"


def validate(schema: type[Schema], content: Json) -> Schema:
    try:
        return schema.model_validate(content)
    except ValidationError as error:
        first, *others = error.errors()
    except UnicodeEncodeError as error:  # pydantic cannot pass on a complaint that quotes half a character
        raise InputError(error.object.encode(errors="backslashreplace").decode()) from None
    complaint = _cause_of(first)
    if place := _place_of(first):
        complaint = f"{place}: {complaint}"
    if others:
        complaint += f" (and {len(others)} more)"
    raise InputError(complaint)


def require_format(content: Json, name: str, newest: int) -> None:
    """Files that other programs write may leave out `format` and `version`, but may not contradict them."""
    found = content.get("format", name)
    require(found == name, f'format: expected "{name}", found {_quoted(found)}')
    version = content.get("version", 1)
    digits = str(version).removesuffix(".0")  # other programs write 1.0 or "1"
    require(re.fullmatch("[1-9][0-9]{0,8}", digits), f"version: expected a whole number, found {_quoted(version)}")
    require(int(digits) <= newest, f"version: {digits} is newer than this program reads ({newest}); please upgrade")


def _layout(value: object, indent: str = "") -> str:
    """JSON with one short record to a line, so that files can be read and compared."""
    flat = _ENCODER.encode(value)
    inner = indent + " "
    if len(flat) > _LINE_WIDTH and isinstance(value, dict):
        lines = [f"{inner}{_layout(key)}: {_layout(item, inner)}" for key, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if len(flat) > _LINE_WIDTH and isinstance(value, list | tuple):
        return "[\n" + ",\n".join(inner + _layout(item, inner) for item in value) + f"\n{indent}]"
    return flat


def _when_free(action: Callable[[], object]) -> None:
    """On Windows a virus scanner or a sync client opens files for a moment, and meanwhile they cannot be replaced."""
    if sys.platform == "win32":
        for pause in _PAUSES_FOR_A_HELD_FILE:
            with suppress(PermissionError):
                action()
                return
            time.sleep(pause)
    action()


def write_bytes(path: PathLike, content: bytes) -> None:
    """Replace the file in one step. On an OSError the old file is still whole."""
    if Path(path).exists() and not Path(path).is_file():
        Path(path).write_bytes(content)  # a pipe or a device must not be replaced
        return
    target = Path(path).resolve()
    draft = target.with_name(f".{uuid4().hex}.part")
    try:
        if target.exists():
            _when_free(lambda: target.open("ab").close())  # renaming would get round a write-protected file
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        _when_free(lambda: draft.replace(target))
    finally:
        with suppress(OSError):
            _when_free(draft.unlink)


def write_json(path: PathLike, content: Json) -> None:
    write_bytes(path, (_layout(content) + "\n").encode(errors="backslashreplace"))
