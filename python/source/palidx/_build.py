"""`palidx.build`."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol

from . import _native
from ._errors import InvalidValueError
from ._index import Index, Path


class Record(Protocol):
    """A Biopython `SeqRecord`, or anything like one."""

    @property
    def id(self) -> str | None: ...

    @property
    def seq(self) -> Any: ...


def build(
    source: Path | Record | Mapping[str, str | bytes | Record] | Iterable[Path | Record],
    output: Path | None = None,
    *,
    force: bool = False,
    pairing: Literal["revcomp", "mirror"] | None = None,
    alphabet: Literal["dna", "rna", "protein"] | None = None,
    input_format: str | None = None,
    skip_lowercase: bool = False,
    ignore_case: bool = False,
    drop_gaps: bool = False,
    rename_duplicates: bool = False,
    threads: int | None = None,
) -> Index:
    """Indexes files, a dict of sequences by name, or Biopython records.

    The index is saved at `output` or, with none, held in memory. The options are those of
    `palidx build`. A dict holds residues, unless `input_format` is "text" or "bytes".
    """
    options = dict(locals())
    sources: list[str | tuple[str, bytes]]
    if isinstance(source, Mapping):
        sources = [(str(name), _letters(name, value)) for name, value in source.items()]
    else:
        is_one = isinstance(source, str | os.PathLike) or hasattr(source, "seq")
        items: Any = source if isinstance(source, Iterable) and not is_one else [source]
        sources = [
            (item.id or "", _letters(item.id, item)) if hasattr(item, "seq") else _path(item)
            for item in items
        ]
    return Index(_native.build(sources, output, options), output)


def _path(item: Any) -> str:
    if not isinstance(item, str | os.PathLike):
        raise InvalidValueError(
            f"{item!r} is no source; give paths, records or a dict of sequences"
        )
    return os.fsdecode(item)


def _letters(name: object, value: Any) -> bytes:
    value = getattr(value, "seq", value)
    if isinstance(value, str):
        return value.encode()
    if isinstance(value, bytearray | memoryview | bytes) or hasattr(value, "__bytes__"):
        return bytes(value)
    raise InvalidValueError(f"{name!r} has no sequence but {value!r}; give a string")
