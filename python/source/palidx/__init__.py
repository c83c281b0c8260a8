"""The palindromes and inverted repeats of a genome or any text, from one index.

Positions are 0-based and half-open, but for region strings, which are as in samtools. A table is a
dict of numpy arrays, so `pandas.DataFrame(table)` and `polars.DataFrame(table)` work.

>>> import palidx
>>> palidx.build({"s": "TTGAATTCGG"}).query("s")["sequence"][0]
'GAATTC'
"""

from ._build import build
from ._errors import Error, PalidxWarning
from ._index import Index, Table, open
from ._native import __version__

__all__ = ["Error", "Index", "PalidxWarning", "Table", "__version__", "build", "open"]
