"""An open index."""

import os
from collections.abc import Callable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (
    LARGEST,
    Path,
    Regions,
    check_numbers,
    listed,
    naming_wrong_types,
    positions,
    refuse,
)
from ._errors import InvalidValueError
from ._table import Table, joined

if TYPE_CHECKING:
    from typing_extensions import Self


def open(path: Path) -> "Index":
    """Maps an index file, in the same time whatever its size."""
    return Index(_native.Handle.open(path), path)


class Index:
    """An index, from `palidx.build` or `palidx.open`.

    Threads may share it. It is a context manager, and one that has a file can be pickled.

    A search takes a region or a list of them. Each is a string as in samtools, which is 1-based, or
    a tuple `(name, start, end)`, which may end with a strand. The keywords are the command's flags.
    """

    def __init__(self, handle: _native.Handle, path: Path | None) -> None:
        self._handle: _native.Handle | None = handle
        self.path = None if path is None else os.path.abspath(path)
        """Its file, if it has one."""

    def query(
        self,
        regions: Regions = None,
        *,
        k: int | Literal["all"] = 1,
        mode: Literal["nested", "maximal", "disjoint", "prefix", "suffix"] = "nested",
        min_length: int = 1,
        per_sequence: bool = False,
        window: int | None = None,
        step: int | None = None,
        regions_file: Path | None = None,
        regions_format: Literal["bed", "gff", "vcf"] | None = None,
        feature: str | None = None,
        one_based: bool = False,
        zero_based: bool = False,
        flank: int = 0,
        stranded: bool = False,
        circular: bool = False,
        skip_simple: bool = False,
        skip_missing: bool = False,
        keep_empty: bool = False,
        no_sequence: bool = False,
        threads: int | None = None,
    ) -> Table:
        """The k longest palindromes of each region, or of the whole index.

        Columns: seq, start, end, length, rank, region, sequence.
        """
        call = dict(locals(), per_sequence=per_sequence or window is not None)
        if window is None:
            refuse(call, ["step"], "needs a window")
        return _search(self._opened.query, call, "length rank region sequence")

    def find(
        self,
        regions: Regions = None,
        *,
        min_arm: int = 10,
        max_spacer: int | None = None,
        min_spacer: int = 0,
        max_mismatches: int = 0,
        wobble: bool = False,
        iupac: bool = False,
        k: int | None = None,
        regions_file: Path | None = None,
        regions_format: Literal["bed", "gff", "vcf"] | None = None,
        feature: str | None = None,
        one_based: bool = False,
        zero_based: bool = False,
        flank: int = 0,
        stranded: bool = False,
        circular: bool = False,
        skip_simple: bool = False,
        skip_missing: bool = False,
        keep_empty: bool = False,
        no_sequence: bool = False,
        threads: int | None = None,
    ) -> Table:
        """The inverted repeats of each region, or each sequence, with spacers and mismatches.

        Columns: seq, start, end, length, arm, spacer, mismatches, region, sequence.
        """
        columns = "length arm spacer mismatches region sequence"
        return _search(self._opened.find, dict(locals()), columns)

    def align(
        self,
        regions: Regions = None,
        *,
        long: bool = False,
        max_span: int | None = None,
        min_score: int | None = None,
        match: int | None = None,
        mismatch: int | None = None,
        gap: int | None = None,
        wobble: bool = False,
        min_arm: int | None = None,
        min_identity: float | None = None,
        min_spacer: int = 0,
        max_spacer: int | Literal["any"] | None = None,
        k: int | None = None,
        regions_file: Path | None = None,
        regions_format: Literal["bed", "gff", "vcf"] | None = None,
        feature: str | None = None,
        one_based: bool = False,
        zero_based: bool = False,
        flank: int = 0,
        stranded: bool = False,
        circular: bool = False,
        skip_simple: bool = False,
        skip_missing: bool = False,
        keep_empty: bool = False,
        no_sequence: bool = False,
        threads: int | None = None,
    ) -> Table:
        """The inverted repeats with indels of each region, or each sequence.

        The search is exact or, with `long`, seeded. An option left out has the command's default.

        Columns: seq, start, end, left_arm, right_arm, spacer, score, identity, region, cigar.
        """
        call = dict(locals(), max_spacer=LARGEST if max_spacer == "any" else max_spacer)
        if long:
            scoring = ["max_span", "min_score", "match", "mismatch", "gap", "wobble"]
            refuse(call, scoring, "does not apply with long=True")
        columns = "left_arm right_arm spacer score identity region cigar"
        return _search(self._opened.align, call, columns)

    def longest(
        self, names: ArrayLike, starts: ArrayLike, ends: ArrayLike, *, threads: int | None = None
    ) -> Table:
        """The longest palindrome of each region, in their order: the fast way to ask of many.

        `names` is one name, or one for each region. A region that has none gets a length of 0.

        Columns: seq, start, end, length, sequence.
        """
        check_numbers({"threads": threads})
        starts, ends = positions("starts", starts), positions("ends", ends)
        each = np.asarray(names)
        if len(starts) != len(ends) or each.shape not in [(), (1,), starts.shape]:
            raise InvalidValueError(
                "names, starts and ends differ in length; give one of each a region"
            )
        each = each.ravel()
        firsts = np.flatnonzero(np.append(each.size > 0, each[1:] != each[:-1]))
        runs = list(map(str, each[firsts].tolist()))
        parts = self._opened.longest(runs, firsts.astype(np.uint64), starts, ends, threads)
        return joined(parts, ["seq", "start", "end", "length", "sequence"])

    def fetch(
        self,
        name: str,
        start: int = 0,
        end: int | None = None,
        *,
        strand: Literal["+", "-"] = "+",
        circular: bool = False,
    ) -> str:
        """The letters of a sequence, or of a part of it. An end past the sequence is clipped."""
        check_numbers({"start": start, "end": end})
        if strand not in ("+", "-"):
            raise InvalidValueError(f"strand={strand!r} is unknown; choose from +, -")
        return self._opened.fetch(name, start, end, strand == "-", circular)

    @cached_property
    def sequences(self) -> Mapping[str, int]:
        """The length of each sequence, by name, in the index's order."""
        return MappingProxyType(self._opened.sequences())

    @property
    def info(self) -> dict[str, Any]:
        """What `palidx info --json` says, but for the sections."""
        return self._opened.facts()

    def verify(self) -> None:
        """Checks every byte and every table."""
        self._opened.verify()

    def close(self) -> None:
        """Lets the file go, once any search in another thread has ended."""
        self._handle = None

    @property
    def _opened(self) -> _native.Handle:
        if self._handle is None:
            raise InvalidValueError("the index is closed; open it again")
        return self._handle

    def __enter__(self) -> "Self":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Callable[[Path], "Index"], tuple[str]]:
        if self.path is None:
            raise InvalidValueError("an index in memory cannot be pickled; build it with an output")
        return open, (self.path,)

    def __repr__(self) -> str:
        return f"<palidx.Index {self.path or 'in memory'}{'' if self._handle else ', closed'}>"


def _search(
    search: Callable[[Mapping[str, object]], list[Any]], call: dict[str, Any], columns: str
) -> Table:
    call = {"per_sequence": True, "window": None, "step": None, **call}
    check_numbers(call)
    if call["regions_file"] is None:
        refuse(
            call, ["regions_format", "feature", "one_based", "zero_based"], "needs a regions_file"
        )
        call["regions"] = "*" if call["regions"] is None else call["regions"]
    elif call["one_based"]:
        refuse(call, ["zero_based"], "contradicts one_based")
    call.update(regions=listed(call["regions"]), k=None if call["k"] == "all" else call["k"])
    with naming_wrong_types():
        parts = search(call)
    table = joined(parts, ["seq", "start", "end", *columns.split(), "strand"])
    unwanted = {"sequence": call["no_sequence"], "strand": not call["stranded"]}
    return {name: column for name, column in table.items() if not unwanted.get(name)}
