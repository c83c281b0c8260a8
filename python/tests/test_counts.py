"""Counts, flanks and aliases, beside the command's."""

import io

import numpy as np
import pandas
import pytest

import palidx


@pytest.mark.parametrize(
    "options",
    [
        {"window": "10k", "step": 4000, "circular": True},
        {"window": "10k", "shuffles": 20, "seed": 7},
        {"per_sample": True, "shuffles": 5},
        {"regions_file": "lambda_genes.bed", "downstream": 90, "shuffles": 30},
        {"regions_file": "lambda_genes.gff3", "upstream": 60, "flank": 5},
    ],
)
@pytest.mark.parametrize(
    ("search", "own"), [("find", {"min_arm": 4}), ("align", {"min_score": 30})]
)
def test_counts_are_the_commands(index, data, command, search, own, options):
    options = {name: data / value if "file" in name else value for name, value in options.items()}
    options |= own | {"count": True}
    flags = [
        f"--{name.replace('_', '-')}" + ("" if value is True else f"={value}")
        for name, value in options.items()
    ]
    theirs = pandas.read_csv(io.StringIO(command(search, index.path, *flags)), sep="\t")
    ours = getattr(index, search)(**options)
    assert list(ours) == [title.lstrip("#") for title in theirs]
    assert list(ours["region"]) == list(theirs["region"])
    for name in ours.keys() - {"seq", "start", "end", "region", "strand"}:
        np.testing.assert_allclose(ours[name], theirs[name], atol=1e-4)


def test_what_has_no_value_is_nan_or_zero():
    index = palidx.build({"A#1": "GAATTC", "B#1": "NN"})
    table = index.find(min_arm=3, count=True, per_sample=True)
    assert [list(table[name]) for name in ("seq", "end", "count")] == [[".", "."], [0, 0], [1, 0]]
    assert np.isnan(table["per_kb"][1])
    with pytest.raises(ValueError, match="shuffles needs count"):
        index.find(shuffles=5)
    with pytest.raises(ValueError, match="k does not apply with count"):
        index.find(count=True, k=1)


def test_aliases_serve_strings_tuples_and_frames(tmp_path):
    index = palidx.build({"NC_1.1": "GAATTC"})
    (tmp_path / "names.txt").write_text("chr1\tNC_1.1\n")
    frame = pandas.DataFrame({"chrom": ["chr1"], "start": [0], "end": [6]})
    for regions in ("chr1:1-6", ("chr1", 0, 6), frame):
        assert list(index.query(regions, aliases=tmp_path / "names.txt")["seq"]) == ["NC_1.1"]
