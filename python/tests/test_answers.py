"""The package's answers are the command's."""

import json
import random

import numpy as np
import pandas
import polars
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import palidx


def flags(options):
    for name, value in options.items():
        if name == "mode":
            yield f"--{value}"
        else:
            yield "-k" if name == "k" else "--" + name.replace("_", "-")
            if value is not True:
                yield value


def as_tsv(table):
    def cell(name, value):
        return (
            f"{value:.2f}" if name == "identity" else str(value + 1 if name == "start" else value)
        )

    rows = zip(*([cell(name, value) for value in table[name]] for name in table), strict=True)
    return "".join("\t".join(row) + "\n" for row in [["#seq", *list(table)[1:]], *rows])


@pytest.mark.parametrize(
    ("search", "options"),
    [
        ("query", {}),
        ("query", {"k": 7, "mode": "maximal", "skip_simple": True}),
        ("query", {"k": "all", "mode": "disjoint", "min_length": 10, "no_sequence": True}),
        ("query", {"k": 2, "mode": "suffix", "flank": 31}),
        ("query", {"window": 700, "step": 300, "circular": True}),
        ("find", {}),
        ("find", {"min_arm": 7, "max_spacer": 9, "min_spacer": 2, "max_mismatches": 1}),
        ("find", {"min_arm": 6, "max_spacer": 20, "wobble": True, "iupac": True, "k": 3}),
        ("align", {"min_score": 30}),
        ("align", {"max_span": 90, "min_score": 36, "match": 4, "mismatch": 5, "gap": 9, "k": 2}),
        ("align", {"min_score": 25, "min_arm": 12, "min_identity": 85, "wobble": True}),
    ],
)
@pytest.mark.parametrize("of_genes", [False, True])
def test_searches(index, command, data, search, options, of_genes):
    if of_genes:
        options = {**options, "regions_file": data / "lambda_genes.gff3", "stranded": True}
    table = getattr(index, search)(**options)
    assert as_tsv(table) == command(search, index.path, *flags(options))


def test_long_repeats(command, tmp_path):
    arm = "".join(random.Random(1).choices("ACGT", k=1500))
    letters = arm + "N" * 600_000 + str(Seq(arm).reverse_complement())
    index = palidx.build({"s": letters}, tmp_path / "index")
    table = index.align(long=True, max_spacer="any")
    assert as_tsv(table) == command("align", index.path, "--long", "--max-spacer", "any")
    assert list(table["cigar"]) == ["1500="] and len(index.align(long=True)["end"]) == 0


def test_regions_as_strings_and_tuples():
    index = palidx.build({"a": "TTGAATTCGGCC", "b": "AAAA"})
    assert (
        index.query("a:3-8")["start"].tolist() == index.query(("a", 2, 8))["start"].tolist() == [2]
    )
    table = index.query(["b", ("a", 0, 12, "-")], mode="prefix", stranded=True, keep_empty=True)
    assert [list(table[name]) for name in ("sequence", "strand")] == [["", "GGCC"], [".", "-"]]
    assert len(index.query([])["seq"]) == 0


@pytest.mark.parametrize("kind", [list, np.array, pandas.Series, polars.Series])
def test_longest(command, tmp_path, kind):
    chance = random.Random(2)
    sequences = {name: "".join(chance.choices("ATN", [9, 9, 1], k=3000)) for name in "abc"}
    index = palidx.build(sequences, tmp_path / "index")
    names = [name for _ in range(500) for name in chance.choice("abc") * chance.randint(1, 9)]
    starts = [chance.randrange(2900) for _ in names]
    ends = [start + chance.randrange(100) for start in starts]
    regions = zip(names, starts, ends, strict=True)
    (tmp_path / "bed").write_text(
        "".join(f"{name}\t{start}\t{end}\n" for name, start, end in regions)
    )
    lines = command("query", index.path, "-R", tmp_path / "bed", "--keep-empty", "-f", "jsonl")
    rows = [json.loads(line) for line in lines.splitlines()]

    table = index.longest(kind(names), kind(starts), kind(ends))
    assert list(table["seq"]) == names and 0 in table["length"]
    assert list(table["sequence"]) == [row["sequence"] or "" for row in rows]
    assert list(table["end"]) == [row["end"] or at for row, at in zip(rows, starts, strict=True)]
    assert list(index.longest("a", starts, ends)["seq"]) == ["a"] * len(starts)
    assert len(index.longest([], [], [])["length"]) == 0


def test_rows_share_a_name_only_where_it_is_the_same():
    index = palidx.build({"a": "CGAATTCGAAACGTA", "b": "AGGATCCAAATGCAA"})
    whole = index.query(k=4, mode="maximal")
    assert list(whole["sequence"]) == ["CGAATTCG", "TTCGAA", "GGATCC", "ACGT"]
    assert list(whole["seq"]) == list("aaba")
    each = index.query(["b:1-15", "a:1-15", "b:2-15"], k=2, mode="maximal")
    assert list(each["seq"]) == list("bbaabb")
    assert list(each["region"]) == 2 * ["b:1-15"] + 2 * ["a:1-15"] + 2 * ["b:2-15"]
    windows = index.find("a", count=True, window=5)
    assert list(windows["region"]) == ["a:1-5", "a:6-10", "a:11-15"]


def test_fetch_and_facts(index, command):
    [(name, length)] = index.sequences.items()
    assert index.fetch(name) == "".join(command("fetch", index.path).split()[1:])
    assert index.fetch(name, 0, 6) == "GGGCGG" and index.fetch(name, 0, 6, strand="-") == "CCGCCC"
    assert index.fetch(name, length - 2, length + 2, circular=True) == "CGGG"
    assert index.info.items() <= json.loads(command("info", index.path, "--json")).items()


def test_tables_become_data_frames(index):
    for table in [index.query(k=3), index.align(min_score=30), index.find(min_arm=99)]:
        shape = (len(table["seq"]), len(table))
        assert pandas.DataFrame(table).shape == polars.DataFrame(table).shape == shape
    assert polars.DataFrame(index.query())["sequence"].str.len_chars().to_list() == [14]


def test_every_source_gives_the_command_s_index(command, tmp_path):
    paths = [tmp_path / "a.fa", tmp_path / "b.fa"]
    sequences = {"a": "GAAttc", "b": "AC-GT"}
    for path, (name, letters) in zip(paths, sequences.items(), strict=True):
        path.write_text(f">{name}\n{letters}\n")
    command("build", *paths, "-o", tmp_path / "theirs", "--drop-gaps", "--skip-lowercase")
    records = {name: SeqRecord(Seq(letters), id=name) for name, letters in sequences.items()}
    for source in [paths, sequences, records, iter(records.values())]:
        built = palidx.build(source, tmp_path / "ours", drop_gaps=True, skip_lowercase=True)
        assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()
        assert built.info["altered_by"] == ["skip_lowercase", "drop_gaps"]
    assert palidx.build(records["a"]).sequences == {"a": 6}


def test_text_and_bytes():
    text = palidx.build({"é": "xÉté語"}, input_format="text", ignore_case=True)
    assert list(text.query()["sequence"]) == ["été"] and text.fetch("é", 4) == "語"
    raw = palidx.build({"é": b"a\xff\0\xff"}, input_format="bytes").query()
    assert (raw["seq"][0], raw["sequence"][0]) == ("é", "\xff\0\xff")
