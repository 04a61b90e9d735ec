"""Annotated classes that describe the kernel's memory.

The kernel works on two big numpy records, which numba passes by pointer and which need no reference counting.
Arrays have their largest size; the pages that a small scenario never touches cost no memory.
"""

import mmap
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
def dtype_of(record: type) -> np.dtype[Any]:
    hints = get_type_hints(record, include_extras=True)
    return np.dtype([(name, _field_dtype(hint)) for name, hint in hints.items()], align=True)


def allocate(record: type) -> Any:
    """A zeroed record. Python reaches its fields by name, and hands it to the kernel as `record.base`.

    That is the array of one that holds it: passing the record itself makes numpy describe its layout at every call.
    """
    # Mapped by hand: numpy asks for huge pages, and each array's first few bytes would then cost two megabytes.
    return np.frombuffer(mmap.mmap(-1, dtype_of(record).itemsize, access=mmap.ACCESS_COPY), dtype_of(record))[0]


def _byte_pointer(builder: Any, pointer: Any) -> Any:
    return builder.bitcast(pointer, cgutils.voidptr_t)


# Numba assigns a record byte by byte; these become a few vector instructions instead.


def _copy_record(_typing: Any, target: Any, source: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        pointers = [_byte_pointer(builder, argument) for argument in arguments]
        cgutils.raw_memmove(builder, *pointers, cgutils.intp_t(1), target.size)

    assert target == source
    return types.void(target, source), generate


def _same_record(_typing: Any, first: Any, second: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
        declaration = ir.FunctionType(cgutils.int32_t, [cgutils.voidptr_t, cgutils.voidptr_t, cgutils.intp_t])
        memcmp = cgutils.get_or_insert_function(builder.module, declaration, "memcmp")
        pointers = [_byte_pointer(builder, argument) for argument in arguments]
        return cgutils.is_null(builder, builder.call(memcmp, [*pointers, cgutils.intp_t(first.size)]))

    assert first == second
    return types.boolean(first, second), generate


copy_record: Callable[[Record, Record], None] = intrinsic(_copy_record)
same_record: Callable[[Record, Record], bool] = intrinsic(_same_record)
