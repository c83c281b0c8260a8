"""Hands the regions of a call to the native part, or refuses them in Python's terms."""

import operator
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InvalidValueError

Region: TypeAlias = (
    str
    | tuple[str, int, int]
    | tuple[str, int, int, str | None]
    | tuple[str, int, int, str | None, str | None]
)
Regions: TypeAlias = Region | Iterable[Region] | Mapping[str, Any] | Any
"""The last stands for a pandas, polars or PyRanges frame."""

Item: TypeAlias = str | tuple[str, int, int, str | None, str | None]
Coded: TypeAlias = tuple[NDArray[np.uint32], list[str | None]]
NO_COLUMN: Coded = np.empty(0, np.uint32), []


class Columns(NamedTuple):
    sequences: Coded
    starts: NDArray[np.uint64]
    ends: NDArray[np.uint64]
    strands: Coded = NO_COLUMN
    names: Coded = NO_COLUMN


def handed_over(regions: Any) -> list[Item] | Columns:
    is_range = (
        isinstance(regions, tuple) and len(regions) > 2 and not isinstance(regions[1], str | tuple)
    )
    if type(regions) is tuple and is_range:
        return [item(regions)]
    if hasattr(regions, "as_df"):  # PyRanges 0.x, which is no data frame itself
        regions = regions.as_df()
        return from_frame(regions, list(regions.columns)) if len(regions) else []
    if hasattr(regions, "columns") and not hasattr(regions, "_fields"):
        return from_frame(regions, list(regions.columns))
    # `index.sequences` is a mapping too, and stands for its keys.
    if isinstance(regions, dict) and _native.find_columns(list(map(str, regions))):
        return from_frame(regions, list(regions))
    if not isinstance(regions, Iterable):
        raise no_region(regions)
    many = [regions] if is_range or titles_of(regions) else list(regions)
    if many and (titles := titles_of(many[0])) and all(type(one) is type(many[0]) for one in many):
        return from_frame(dict(zip(titles, zip(*many, strict=True), strict=True)), titles)
    return [item(region) for region in many]


def titles_of(region: object) -> Sequence[str]:
    """The fields of a named tuple, if they say where it lies."""
    fields = getattr(region, "_fields", ())
    return fields if fields and _native.find_columns(fields) else ()


def item(region: Any) -> Item:
    if isinstance(region, str):
        return region
    if not isinstance(region, tuple | list) or not 3 <= len(region) <= 5:
        raise no_region(region)
    sequence, start, end, strand, name = (*region, None, None)[:5]
    return str(sequence), position("start", start), position("end", end), text(strand), text(name)


def no_region(given: object) -> InvalidValueError:
    return InvalidValueError(
        f"{given!r} is no region; give 'chr:1-100', ('chr', 0, 100), a list of them or a data frame"
    )


def from_frame(frame: Any, titles: Sequence[Any]) -> Columns:
    found = _native.find_columns(list(map(str, titles)))
    if found is None:
        raise InvalidValueError(
            f"the columns {list(titles)} have no sequence, start and end; call them chrom, start and end"
        )
    sequences, starts, ends, strands, names = (
        None if at is None else frame[titles[at]] for at in found
    )
    strands, names = (NO_COLUMN if column is None else coded(column) for column in (strands, names))
    return from_arrays(sequences, starts, ends)._replace(strands=strands, names=names)


def from_arrays(sequences: Any, starts: Any, ends: Any) -> Columns:
    """One name will do for all."""
    starts, ends = positions("starts", starts), positions("ends", ends)
    codes, names = coded(sequences)
    if len(starts) != len(ends) or len(codes) not in (1, len(starts)):
        raise InvalidValueError(
            "names, starts and ends differ in length; give one of each a region"
        )
    if None in names:
        raise InvalidValueError("a region has no sequence; drop the rows that lack one")
    codes = codes if len(codes) > 1 else np.zeros(len(starts), np.uint32)
    return Columns((codes, names), starts, ends)


def coded(column: ArrayLike) -> Coded:
    """A number for each row, and the text of each number. A run of equal cells shares one."""
    cells = np.asarray(column).ravel()
    try:
        is_first = np.append(cells.size > 0, cells[1:] != cells[:-1])[: cells.size]
    except TypeError:  # pandas' NA is neither equal to anything nor unequal.
        is_first = np.ones(cells.size, bool)
    texts = [cell if type(cell) is str else text(cell) for cell in cells[is_first].tolist()]
    return np.cumsum(is_first, dtype=np.uint32) - np.uint32(1), texts


def text(cell: object) -> str | None:
    is_missing = cell is None or not isinstance(cell, str) and str(cell) in ("nan", "<NA>")
    return None if is_missing else cell.decode() if isinstance(cell, bytes) else str(cell)


def position(name: str, value: Any) -> int:
    try:
        if 0 <= (whole := operator.index(value)) < 2**64:
            return whole
    except TypeError:
        pass
    raise InvalidValueError(f"{name}={value!r} is no position; give a whole number, from 0")


def positions(name: str, values: ArrayLike) -> NDArray[np.uint64]:
    array = np.atleast_1d(values)
    if array.ndim != 1 or array.size and (array.dtype.kind not in "iu" or array.min() < 0):
        raise InvalidValueError(f"{name} must be a list of whole numbers, from 0")
    return np.ascontiguousarray(array, np.int64).view(np.uint64)
