"""Strategies that damage a sound file in a few places, so that its reader gets past the first line."""

import copy
import json
import math

from hypothesis import strategies as st

_ODD_VALUES = [None, True, -1, 0, 1, 3, 10**9, 2**70, 10**400, 0.5, 1e-320, 1e308, math.nan, math.inf]
_ODD_VALUES += ["", "x", "1", "\0", "\ud800", [], [[]], [1, 1], {}, {"a": 1}]
_ODD_BYTES = [
    b"",
    b",",
    b";",
    b"\n",
    b"\r",
    b'"',
    b"\0",
    b"\xff",
    b"\xc3",
    b"9" * 30,
    b"1/1/1 ",
    b":",
    b"-",
    b"{",
    b"<",
]


def _places(value, path=()):
    """The path to everything within, with what is there."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield (*path, key), value[key]
            yield from _places(value[key], (*path, key))


def _kind_of_place(path):
    return tuple(key for key in path if isinstance(key, str))


@st.composite
def damaged_json(draw, content):
    """Values are dropped, doubled, made odd, or mixed up. Every key gets an equal chance, however often it occurs."""
    content = copy.deepcopy(content)
    for _ in range(draw(st.integers(1, 2))):
        by_kind = {}
        for path, value in _places(content):
            by_kind.setdefault(_kind_of_place(path), []).append((path, value))
        alike = by_kind[draw(st.sampled_from(list(by_kind)))]
        (*way, key), value = draw(st.sampled_from(alike))
        holder = content
        for step in way:
            holder = holder[step]
        harm = draw(st.sampled_from(["odd", "odd", "any", "mix up", "drop", "double"]))
        if harm == "drop":
            del holder[key]
        elif harm == "double" and isinstance(holder, list):
            holder.insert(key, copy.deepcopy(value))
        elif harm == "mix up":
            holder[key] = copy.deepcopy(draw(st.sampled_from(alike))[1])
        elif harm == "any":
            holder[key] = draw(st.integers() | st.floats() | st.text(max_size=4))
        else:
            holder[key] = copy.deepcopy(draw(st.sampled_from(_ODD_VALUES)))
        if not content:
            break
    return json.dumps(content).encode()


@st.composite
def damaged_bytes(draw, content):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        end = start + draw(st.sampled_from([0, 1, 2, 3, len(content)]))
        content = content[:start] + draw(st.sampled_from(_ODD_BYTES) | st.binary(max_size=4)) + content[end:]
    return content


def damaged_json_file(content):
    """Mostly still JSON, and sometimes not even that."""
    as_json = damaged_json(json.loads(content))
    return st.integers(0, 7).flatmap(lambda number: damaged_bytes(content) if number == 7 else as_json)
