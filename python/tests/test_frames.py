"""Data frames as regions, chosen columns, and options in any combination."""

import random
import warnings
from collections import namedtuple

import numpy as np
import pandas
import polars
import pyranges
import pytest
from test_answers import flags

import palidx

GENES = [("a", 0, 40, "-", "first"), ("b", 5, 30, "+", "second"), ("a", 20, 60, ".", "third")]
TITLES = ["Chromosome", "Start", "End", "Strand", "Name"]


@pytest.fixture(scope="module")
def two(tmp_path_factory):
    chance = random.Random(21)
    sequences = {name: "".join(chance.choices("ACGT", k=3000)) for name in ("a", "b", "S#c")}
    return palidx.build(sequences, tmp_path_factory.mktemp("two") / "index")


def as_lists(table):
    return {name: column.tolist() for name, column in table.items()}


@pytest.mark.parametrize(
    "given",
    [
        lambda frame: frame,
        lambda frame: frame.astype({"Chromosome": "category", "Start": "Int32"}).iloc[:, ::-1],
        lambda frame: polars.DataFrame(frame.to_dict("list")),
        lambda frame: frame.rename(columns={"Chromosome": "chrom"}).to_dict("list"),
        lambda frame: frame.itertuples(),
        lambda frame: [namedtuple("Gene", "one two three four five")(*gene) for gene in GENES],
    ],
)
def test_any_frame_is_its_rows(two, given):
    expected = as_lists(two.query(GENES, mode="prefix", stranded=True, keep_empty=True))
    assert expected["region"] == ["first", "second", "third"]
    regions = given(pandas.DataFrame(GENES, columns=TITLES))
    assert as_lists(two.query(regions, mode="prefix", stranded=True, keep_empty=True)) == expected


@pytest.mark.filterwarnings("ignore", "error::palidx.PalidxWarning")
def test_pyranges_and_our_own_tables_are_regions(two):
    ranges = pyranges.PyRanges(pandas.DataFrame(GENES[:2], columns=TITLES))
    assert as_lists(two.query(ranges, stranded=True)) == as_lists(
        two.query(GENES[:2], stranded=True)
    )
    assert len(two.query(pyranges.PyRanges())["seq"]) == 0
    top = two.query(window="1k")
    again = two.query(top)
    assert all((top[name] == again[name]).all() for name in top)
    unnamed = pandas.DataFrame({"chrom": ["a"] * 2, "start": 0, "end": 50, "name": ["x", None]})
    assert two.query(unnamed)["region"].tolist() == ["x", "a:1-50"]


@pytest.mark.parametrize("search", ["query", "find", "align"])
def test_an_empty_table_has_the_types_of_a_full_one(two, search):
    options = {"query": {}, "find": {"min_arm": 3}, "align": {"min_score": 15}}[search]
    full, empty = (getattr(two, search)(regions, **options) for regions in ("a", []))
    assert polars.DataFrame(empty).schema == polars.DataFrame(full).schema
    assert pandas.DataFrame(empty).dtypes.equals(pandas.DataFrame(full).dtypes)


def test_numpy_s_values_are_python_s(two):
    found = two.find(("a", np.int32(0), np.int64(900)), min_arm=np.int8(3), wobble=np.True_)
    assert as_lists(found) == as_lists(two.find("a:1-900", min_arm=3, wobble=True))


COMMON = {
    "flank": [7, "1k"],
    "stranded": [True],
    "circular": [True],
    "skip_simple": [True],
    "keep_empty": [True],
    "no_sequence": [True],
    "k": [1, 3, "all"],
    "columns": ["+sample,strand", "seq,length,start,sequence"],
}
ARMS = {
    "min_spacer": [1],
    "wobble": [True],
    "columns": ["+structure,right_start,gaps,identity,spacer_letters"],
}
OWN = {
    "query": (
        {"min_length": 8},
        {"mode": ["maximal", "disjoint", "prefix", "suffix"], "window": [500, "1k"]},
    ),
    "find": ({"min_arm": 6, "max_spacer": 9}, {**ARMS, "max_mismatches": [1], "iupac": [True]}),
    "align": (
        {"min_score": 24},
        {**ARMS, "max_span": [80], "gap": [6], "min_identity": [80.5], "max_spacer": [40, "any"]},
    ),
}


def cell(name, value, is_hit):
    if not is_hit and name not in ("seq", "length", "score", "region", "strand", "sample"):
        return "."
    return (
        f"{value:.2f}"
        if name == "identity"
        else str(value + 1 if name.endswith("start") else value) or "."
    )


@pytest.mark.parametrize("seed", range(150))
def test_any_options_give_the_command_s_rows(two, command, tmp_path, seed):
    chance = random.Random(seed)
    search = chance.choice(list(OWN))
    options, own = OWN[search]
    options = options | {
        name: chance.choice(values)
        for name, values in (COMMON | own).items()
        if chance.random() < 0.3
    }
    genes = [
        (
            chance.choice(list(two.sequences)),
            start,
            start + chance.randrange(900),
            chance.choice("+-."),
            f"g{start}",
        )
        for start in chance.sample(range(2900), 9)
    ]
    bed = tmp_path / "genes.bed"
    bed.write_text("".join("{0}\t{1}\t{2}\t{4}\t0\t{3}\n".format(*gene) for gene in genes))
    given = chance.choice(
        [
            {},
            {"regions": genes},
            {"regions": pandas.DataFrame(genes, columns=TITLES)},
            {"regions_file": bed},
        ]
    )
    if not given and search == "query":
        options["per_sequence"] = True
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", palidx.PalidxWarning)
        table = getattr(two, search)(**given, **options)
        lengths = getattr(two, search)(**given, **options | {"columns": ["length"]})["length"]
    rows = [
        [cell(name, table[name][at], length) for name in table] for at, length in enumerate(lengths)
    ]
    theirs = command(search, two.path, *(["-R", bed] if given else []), *flags(options))
    assert [line.split("\t") for line in theirs[1:].splitlines()] == [list(table), *rows]
