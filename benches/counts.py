"""`find --count` beside bedtools, and `--shuffles` beside EMBOSS shuffleseq."""

import shlex
from collections.abc import Iterator
from pathlib import Path

from measure import duration, output, peak, rows, run, side_by_side, table, times, with_peak

FIND = "palidx find chrX.palidx --min-arm 6 --max-spacer 10 --max-mismatches 1"
MIDDLES = """awk -v OFS='\\t' '{ middle = int(($2 + $3) / 2); print $1, middle, middle + 1 }'"""
STARTS = """awk -v OFS='\\t' '{ print $1, $2, $2 + 1 }'"""
INTERSECT = "bedtools intersect -sorted -c -a windows.bed -b -"
SHUFFLES = "palidx find ecoli.palidx --max-spacer 10 --count --shuffles"


def shell(line: str) -> str:
    return f"bash -o pipefail -c {shlex.quote(line)}"


def row(work: str, ours: float, peer: str, theirs: float) -> list[str]:
    memory = f"{peak() / 2**20:,.0f} MiB"
    return [work, duration(ours), memory, peer, duration(theirs), f"{times(theirs / ours)} as fast"]


def measured() -> Iterator[list[str]]:
    Path("chrX.genome").write_text(output("palidx info chrX.palidx --sequences"))
    run("bedtools makewindows -g chrX.genome -w 10000", to="windows.bed")
    count = f"{FIND} --count --window 10k"
    by_middles = rows(shell(f"{FIND} -f bed | {MIDDLES} | sort -k2,2n | {INTERSECT}"))
    assert by_middles == rows(f"{count} -f bedgraph")
    # The timed peer bins by starts, which spares it the sort.
    peer = shell(f"{FIND} -f bed | {STARTS} | {INTERSECT}")
    ours, theirs = side_by_side(with_peak(count), peer, rounds=5)
    yield row("chrX, `--count --window 10k`", ours, "`find -f bed`, awk and bedtools", theirs)

    theirs = run("shuffleseq -auto -sequence ecoli.fa -outseq shuffled.fa")
    for shuffles in (100, 1000):
        ours = run(with_peak(f"{SHUFFLES} {shuffles}")) / shuffles
        yield row(f"*E. coli*, each of {shuffles:,} shuffles", ours, "one of `shuffleseq`", theirs)


def report() -> None:
    table("Counts and shuffles", "work | time | memory | beside | its time | ratio", measured())
