"""An open index."""

import os
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import InvalidValueError
from ._regions import Regions, from_arrays, handed_over, position

if TYPE_CHECKING:
    from typing_extensions import Self

Path: TypeAlias = str | os.PathLike[str]
Size: TypeAlias = int | str
"""A number, or one as on the command line: "10k"."""
Table: TypeAlias = dict[str, NDArray[Any]]
"""Columns by name, as in the command's TSV. Text columns hold Python strings."""


def open(path: Path) -> "Index":
    """Maps an index file, in the same time whatever its size."""
    return Index(_native.Handle.open(path), path)


class Index:
    """An index, from `palidx.build` or `palidx.open`.

    Threads may share it. It is a context manager, and one that has a file can be pickled.

    A search takes a region, a list of them, or a data frame. A region is a string as in samtools,
    which is 1-based, or a tuple `(sequence, start, end)`, which may go on with a strand and a name.
    The keywords are the command's flags, and `columns` is a list of names.
    """

    def __init__(self, handle: _native.Handle, path: Path | None) -> None:
        self._handle: _native.Handle | None = handle
        self.path = None if path is None else os.path.abspath(path)
        """Its file, if it has one."""

    def query(
        self,
        regions: Regions = None,
        *,
        k: Size = 1,
        mode: Literal["nested", "maximal", "disjoint", "prefix", "suffix"] = "nested",
        min_length: Size = 1,
        per_sequence: bool = False,
        window: Size | None = None,
        step: Size | None = None,
        per_sample: bool = False,
        regions_file: Path | None = None,
        regions_format: Literal["bed", "gff", "vcf"] | None = None,
        feature: str | None = None,
        one_based: bool = False,
        zero_based: bool = False,
        aliases: Path | None = None,
        upstream: Size | None = None,
        downstream: Size | None = None,
        flank: Size = 0,
        stranded: bool = False,
        circular: bool = False,
        skip_simple: bool = False,
        skip_missing: bool = False,
        columns: str | Iterable[str] | None = None,
        keep_empty: bool = False,
        no_sequence: bool = False,
        threads: int | None = None,
    ) -> Table:
        """The k longest palindromes of each region, or of the whole index."""
        k = "all" if k is None else k
        return self._search("query", locals())

    def find(
        self,
        regions: Regions = None,
        *,
        min_arm: Size = 10,
        max_spacer: Size | None = None,
        min_spacer: Size = 0,
        max_mismatches: int = 0,
        wobble: bool = False,
        iupac: bool = False,
        k: Size | None = None,
        count: bool = False,
        window: Size | None = None,
        step: Size | None = None,
        shuffles: Size | None = None,
        seed: int | None = None,
        per_sample: bool = False,
        regions_file: Path | None = None,
        regions_format: Literal["bed", "gff", "vcf"] | None = None,
        feature: str | None = None,
        one_based: bool = False,
        zero_based: bool = False,
        aliases: Path | None = None,
        upstream: Size | None = None,
        downstream: Size | None = None,
        flank: Size = 0,
        stranded: bool = False,
        circular: bool = False,
        skip_simple: bool = False,
        skip_missing: bool = False,
        columns: str | Iterable[str] | None = None,
        keep_empty: bool = False,
        no_sequence: bool = False,
        threads: int | None = None,
    ) -> Table:
        """The inverted repeats of each region, or each sequence, with spacers and mismatches."""
        return self._search("find", locals())

    def align(
        self,
        regions: Regions = None,
        *,
        long: bool = False,
        max_span: Size | None = None,
        min_score: Size | None = None,
        match: int | None = None,
        mismatch: int | None = None,
        gap: int | None = None,
        wobble: bool = False,
        min_arm: Size | None = None,
        min_identity: float | None = None,
        min_spacer: Size = 0,
        max_spacer: Size | None = None,
        k: Size | None = None,
        count: bool = False,
        window: Size | None = None,
        step: Size | None = None,
        shuffles: Size | None = None,
        seed: int | None = None,
        per_sample: bool = False,
        regions_file: Path | None = None,
        regions_format: Literal["bed", "gff", "vcf"] | None = None,
        feature: str | None = None,
        one_based: bool = False,
        zero_based: bool = False,
        aliases: Path | None = None,
        upstream: Size | None = None,
        downstream: Size | None = None,
        flank: Size = 0,
        stranded: bool = False,
        circular: bool = False,
        skip_simple: bool = False,
        skip_missing: bool = False,
        columns: str | Iterable[str] | None = None,
        keep_empty: bool = False,
        no_sequence: bool = False,
        threads: int | None = None,
    ) -> Table:
        """The inverted repeats with indels of each region, or each sequence.

        The search is exact or, with `long`, seeded. An option left out has the command's default.
        """
        return self._search("align", locals())

    def longest(
        self, names: ArrayLike, starts: ArrayLike, ends: ArrayLike, *, threads: int | None = None
    ) -> Table:
        """The longest palindrome of each region, in their order: the fast way to ask of many.

        `names` is one name, or one for each region. A region that has none gets a length of 0.

        Columns: seq, start, end, length, sequence.
        """
        call = {"columns": "seq,start,end,length,sequence", "keep_empty": True, "threads": threads}
        return self._opened.search("query", from_arrays(names, starts, ends), call)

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
        start, end = position("start", start), None if end is None else position("end", end)
        if strand not in ("+", "-"):
            raise InvalidValueError(f"strand={strand!r} is unknown; choose from +, -")
        return self._opened.fetch(str(name), start, end, strand == "-", bool(circular))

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

    def _search(self, name: str, call: dict[str, Any]) -> Table:
        regions, columns = call["regions"], call["columns"]
        if regions is not None and not isinstance(regions, str):
            regions = handed_over(regions)
        if columns is not None and not isinstance(columns, str) and isinstance(columns, Iterable):
            call["columns"] = ",".join(map(str, columns))
        return self._opened.search(name, regions, call)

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
