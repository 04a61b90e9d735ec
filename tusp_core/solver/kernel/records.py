"""Annotated classes that describe the kernel's memory.

The kernel works on two big numpy records, which numba passes by pointer and which need no reference counting.
Arrays have their largest size; the pages that a small scenario never touches cost no memory.
"""

from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

Flag = Annotated[bool, np.bool_]
Int8 = Annotated[int, np.int8]
Int16 = Annotated[int, np.int16]
Int32 = Annotated[int, np.int32]
Int64 = Annotated[int, np.int64]
Real = Annotated[float, np.float64]
Bits = Annotated[int, np.uint32]
Key = Annotated[np.uint64, np.uint64]


class Record:
    """A field is a scalar above, another record, or `Annotated[list[either], length]`."""


def _field_dtype(hint: Any) -> np.dtype[Any]:
    if get_origin(hint) is not Annotated:
        return dtype_of(hint)
    base, detail = get_args(hint)
    dtype: np.dtype[Any] = np.dtype((_field_dtype(get_args(base)[0]), detail) if get_origin(base) is list else detail)
    return dtype


@cache
def dtype_of(record: type[Record]) -> np.dtype[Any]:
    hints = get_type_hints(record, include_extras=True)
    return np.dtype([(name, _field_dtype(hint)) for name, hint in hints.items()], align=True)


def allocate(record: type[Record]) -> Any:
    """A zeroed record. Python code reaches its fields by name: `problem["track_count"]`."""
    return np.zeros(1, dtype_of(record))[0]


def _byte_pointer(builder: Any, pointer: Any) -> Any:
    return builder.bitcast(pointer, cgutils.voidptr_t)


# Numba assigns a record byte by byte, and a slice element by element; these are memmove and memcmp instead.


@intrinsic
def _copy_items(_typing: Any, target: Any, target_index: Any, source: Any, source_index: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        count, pointers = arguments[4], []
        for at in (0, 2):
            array = context.make_array(signature.args[at])(context, builder, arguments[at])
            if context.enable_boundscheck:
                one_past_end = builder.add(array.nitems, count.type(1))
                for index in (arguments[at + 1], count, builder.add(arguments[at + 1], count)):
                    cgutils.do_boundscheck(context, builder, index, one_past_end)
            pointers.append(_byte_pointer(builder, builder.gep(array.data, [arguments[at + 1]])))
        cgutils.raw_memmove(builder, pointers[0], pointers[1], count, target.dtype.size if is_record else 4)

    is_record = isinstance(target.dtype, types.Record)
    assert target.dtype == source.dtype and (is_record or target.dtype == types.int32)
    return types.void(target, types.int64, source, types.int64, types.int64), generate


@intrinsic
def _copy_record(_typing: Any, target: Any, source: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        pointers = [_byte_pointer(builder, argument) for argument in arguments]
        cgutils.raw_memmove(builder, *pointers, cgutils.intp_t(1), target.size)

    assert target == source
    return types.void(target, source), generate


@intrinsic
def _same_record(_typing: Any, first: Any, second: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        declaration = ir.FunctionType(cgutils.int32_t, [cgutils.voidptr_t, cgutils.voidptr_t, cgutils.intp_t])
        memcmp = cgutils.get_or_insert_function(builder.module, declaration, "memcmp")
        pointers = [_byte_pointer(builder, argument) for argument in arguments]
        return cgutils.is_null(builder, builder.call(memcmp, [*pointers, cgutils.intp_t(first.size)]))

    assert first == second
    return types.boolean(first, second), generate


copy_items: Callable[[list[Any], int, list[Any], int, int], None] = _copy_items
copy_record: Callable[[Record, Record], None] = _copy_record
same_record: Callable[[Record, Record], bool] = _same_record
