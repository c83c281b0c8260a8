"""Checks the arguments that the native part could only refuse in its own terms."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidValueError

Path: TypeAlias = str | os.PathLike[str]
Region: TypeAlias = str | tuple[str, int, int] | tuple[str, int, int, str]
Regions: TypeAlias = Region | Iterable[Region] | None

LARGEST = 2**64 - 1
AT_LEAST_ONE = ("k", "window", "step", "threads")


def check_numbers(call: Mapping[str, object]) -> None:
    for name, value in call.items():
        least, most = int(name in AT_LEAST_ONE), 1024 if name == "threads" else LARGEST
        is_number = isinstance(value, Integral) and not isinstance(value, bool)
        if is_number and not least <= int(value) <= most:  # type: ignore[call-overload]
            raise InvalidValueError(f"{name}={value} is out of range; pass {least} to {most:,}")


@contextmanager
def naming_wrong_types() -> Iterator[None]:
    try:
        yield
    except TypeError as error:
        if field := re.match(r"failed to extract field \w+\.(\w+)", str(error)):
            name = field[1].replace("match_score", "match")
            raise InvalidValueError(f"{name} has the wrong type: {error.__cause__}") from None
        raise


def refuse(call: Mapping[str, object], names: Iterable[str], reason: str) -> None:
    """Fails if one of these options was given."""
    for name in names:
        if call[name] is not None and call[name] is not False:
            raise InvalidValueError(f"{name} {reason}; drop it")


def listed(regions: Regions) -> list[Any]:
    def is_range(region: object) -> bool:
        return (
            isinstance(region, tuple) and len(region) > 2 and not isinstance(region[1], str | tuple)
        )

    def checked(region: Any) -> Any:
        if isinstance(region, str):
            return region
        if not isinstance(region, tuple | list) or len(region) not in (3, 4):
            raise InvalidValueError(f"{region!r} is no region; give 'chr:1-100' or ('chr', 0, 100)")
        check_numbers({"start": region[1], "end": region[2]})
        return (str(region[0]), *region[1:], None)[:4]

    if regions is None:
        return []
    many: Any = [regions] if isinstance(regions, str) or is_range(regions) else regions
    return [checked(region) for region in many]


def positions(name: str, values: ArrayLike) -> NDArray[np.uint64]:
    array = np.atleast_1d(values)
    if array.ndim != 1 or array.size and (array.dtype.kind not in "iu" or array.min() < 0):
        raise InvalidValueError(f"{name} must be a list of whole numbers, from 0")
    return np.ascontiguousarray(array, np.int64).view(np.uint64)
