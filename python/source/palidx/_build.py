"""`palidx.build`."""

import os
from collections.abc import Iterable, Mapping
from itertools import groupby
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
    source: Path
    | Record
    | Mapping[str, str | bytes | Record]
    | Iterable[Path | Record]
    | None = None,
    output: Path | None = None,
    *,
    samples: Path | Iterable[Path] | Mapping[str, Path] | None = None,
    skip_empty: bool = False,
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
    """Indexes sequence files, indexes, a dict of sequences by name, or Biopython records.

    `samples`, in place of `source`, are files whose sequences are named `SAMPLE#NAME`: a dict of
    paths by name, a list of paths, or the path of a list as `--list` reads it.

    The index is saved at `output` or, with none, held in memory. The options are those of
    `palidx build`. A dict holds residues, unless `input_format` is "text" or "bytes".
    """
    options = dict(locals())
    if (source is None) == (samples is None):
        raise InvalidValueError("there must be either a source or samples; give just one")
    if skip_empty and samples is None:
        raise InvalidValueError("skip_empty needs samples; drop it")
    sources = _sources(source) if samples is None else [_samples(samples)]
    return Index(_native.build(sources, output, options), output)


def _sources(source: Any) -> list["_native.Source"]:
    if isinstance(source, Mapping):
        return [(str(name), _letters(name, value)) for name, value in source.items()]
    is_one = isinstance(source, str | os.PathLike) or hasattr(source, "seq")
    items = source if isinstance(source, Iterable) and not is_one else [source]
    sources: list[_native.Source] = []
    for are_records, run in groupby(items, lambda item: hasattr(item, "seq")):
        if are_records:
            sources += [(item.id or "", _letters(item.id, item)) for item in run]
        else:
            sources.append([_path(item) for item in run])
    return sources


def _samples(samples: Any) -> "_native.Source":
    if isinstance(samples, Mapping):
        return [(str(name), _path(path)) for name, path in samples.items()]
    if isinstance(samples, Iterable) and not isinstance(samples, str):
        return [("", _path(path)) for path in samples]
    return _path(samples)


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
