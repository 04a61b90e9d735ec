"""Annotated classes that describe the kernel's memory.

The kernel works on numpy records, which numba passes by pointer and which need no reference counting. A small array
lies inside its record, at its largest size. A large one is a `Table`, which is as long as the problem needs.
"""

import mmap
import operator
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Annotated, Any, Generic, TypeVar, get_args, get_origin, get_type_hints

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, type_callable

Flag = Annotated[bool, np.bool_]
Int8 = Annotated[int, np.int8]
Int16 = Annotated[int, np.int16]
Int32 = Annotated[int, np.int32]
Int64 = Annotated[int, np.int64]
Real = Annotated[float, np.float64]
Bits = Annotated[int, np.uint32]
Key = Annotated[np.uint64, np.uint64]


class Record:
    """A field is a scalar above, another record, `Annotated[list[either], length]`, or a `Table` of records.

    Numba has no lists of flags in a record, so those are lists of `Int8`.
    """


_Item = TypeVar("_Item", bound=Record)


class Table(Generic[_Item]):
    """Records that lie elsewhere; `Memory.table` makes them. An index must be a variable, not a literal number."""

    length: int

    if TYPE_CHECKING:  # numba is taught this below

        def __getitem__(self, index: int) -> _Item: ...


# A table is stored as an address and a length. The name of the first tells which records it points to.
_table_items: dict[str, np.dtype[Any]] = {}


def _table_dtype(item: type) -> np.dtype[Any]:
    address = f"address_of_{item.__name__}"
    _table_items[address] = dtype_of(item)
    return np.dtype([(address, np.uint64), ("length", np.int64)], align=True)


def _field_dtype(hint: Any) -> np.dtype[Any]:
    if get_origin(hint) is Table:
        return _table_dtype(get_args(hint)[0])
    if get_origin(hint) is not Annotated:
        return dtype_of(hint)
    base, detail = get_args(hint)
    if get_origin(base) is list:
        return np.dtype((_field_dtype(get_args(base)[0]), detail))
    scalar: np.dtype[Any] = np.dtype(detail)
    return scalar


@cache
def dtype_of(record: type) -> np.dtype[Any]:
    hints = get_type_hints(record, include_extras=True)
    return np.dtype([(name, _field_dtype(hint)) for name, hint in hints.items()], align=True)


def _zeroed(dtype: np.dtype[Any], length: int) -> np.ndarray:
    # Mapped by hand: numpy asks for huge pages, and each array's first few bytes would then cost two megabytes.
    mapping = mmap.mmap(-1, max(1, dtype.itemsize * length), access=mmap.ACCESS_COPY)
    return np.frombuffer(mapping, dtype, length)


class Memory:
    """A zeroed record with its tables. Python reaches the fields of `record` by name; the kernel is given `array`."""

    def __init__(self, record: type) -> None:
        # Passing the record itself would make numpy describe its layout at every call.
        self.array: Any = _zeroed(dtype_of(record), 1)
        self.record: Any = self.array[0]
        self._tables: list[np.ndarray] = []

    def table(self, field: Any, length: int) -> np.ndarray:
        """Gives a `Table` field of the record this many zeroed items, which live as long as the record."""
        address = field.dtype.names[0]
        items = _zeroed(_table_items[address], length)
        self._tables.append(items)
        field[address] = items.ctypes.data
        field["length"] = length
        return items

    @property
    def size(self) -> int:
        """In bytes. Windows commits all of it, used or not."""
        return sum(array.nbytes for array in (self.array, *self._tables))


def _type_of_item(table: Any, index: Any) -> Any:
    if isinstance(table, types.Record) and isinstance(index, types.Integer):
        address = table.members[0][0]
        if address in _table_items:
            return numba.from_dtype(_table_items[address])
    return None


def _item_of_table(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    table, index = arguments
    index = context.cast(builder, index, signature.args[1], types.intp)
    words = builder.bitcast(table, cgutils.intp_t.as_pointer())
    if context.enable_boundscheck:
        length = builder.load(builder.gep(words, [cgutils.intp_t(1)]))
        cgutils.do_boundscheck(context, builder, index, length)
    first = builder.inttoptr(builder.load(words), context.get_value_type(signature.return_type))
    return builder.gep(first, [index])


type_callable(operator.getitem)(lambda _context: _type_of_item)
lower_builtin(operator.getitem, types.Record, types.Integer)(_item_of_table)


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
