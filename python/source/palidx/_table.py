"""Joins the native part's rows into tables."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Table: TypeAlias = dict[str, NDArray[Any]]
"""Columns by name, as in the command's TSV. Text columns hold Python strings."""

TEXTS = ("seq", "region", "sequence", "cigar", "strand")


def joined(parts: Sequence[Any], columns: Sequence[str]) -> Table:
    """A row's cells of each kind come in the order of `columns`."""
    numbers = [name for name in columns if name not in TEXTS and name != "identity"]
    texts = [name for name in columns if name in TEXTS]
    kinds = {name: np.int64 for name in numbers} | {"identity": np.float64}
    count = sum(len(part[0]) for part in parts) // len(numbers)
    table: Table = {name: np.empty(count, kinds.get(name, object)) for name in columns}
    start = 0
    for cells, identities, words in parts:
        rows = slice(start, start + len(cells) // len(numbers))
        for at, name in enumerate(numbers):
            table[name][rows] = cells[at :: len(numbers)]
        if "identity" in table:
            table["identity"][rows] = identities
        for name, (codes, values) in zip(texts, words, strict=False):
            np.array(values, object).take(codes, out=table[name][rows], mode="clip")
        start = rows.stop
    return table
