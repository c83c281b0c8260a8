import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

__version__: str

# The numbers row by row, the identities, and each text column's codes and values.
Rows: TypeAlias = tuple[
    NDArray[np.int64], NDArray[np.float64], list[tuple[NDArray[np.uint32], list[str]]]
]

class Handle:
    @staticmethod
    def open(path: str | os.PathLike[str]) -> Handle: ...
    def facts(self) -> dict[str, Any]: ...
    def sequences(self) -> dict[str, int]: ...
    def verify(self) -> None: ...
    def fetch(
        self, name: str, start: int, end: int | None, is_reverse: bool, is_circular: bool
    ) -> str: ...
    def query(self, call: Mapping[str, object]) -> list[Rows]: ...
    def find(self, call: Mapping[str, object]) -> list[Rows]: ...
    def align(self, call: Mapping[str, object]) -> list[Rows]: ...
    def longest(
        self,
        names: list[str],
        firsts: NDArray[np.uint64],
        starts: NDArray[np.uint64],
        ends: NDArray[np.uint64],
        threads: int | None,
    ) -> list[Rows]: ...

def build(sources: Sequence[str | tuple[str, bytes]], options: Mapping[str, object]) -> Handle: ...
