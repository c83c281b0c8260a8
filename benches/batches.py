"""Whole processes with their default output, and the Python package, each beside a peer."""

import random
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from measure import duration, output, run, side_by_side, table, times
from speed import CHRX, COLUMNS, cost, faster, write_regions

import palidx

CUT = "bedtools getfasta -tab -fi chrX.fa -bed 1k.bed"
QUERY = "palidx query chrX.palidx -R 1k.bed"


def write_reads(name: str, count: int) -> None:
    """Reads of 150 bp from chrX, named as a sequencer names them."""
    chance, genome = random.Random(15), palidx.open("chrX.palidx").fetch("X")
    with open(name, "w") as file:
        for number in range(count):
            start = chance.randrange(CHRX - 150)
            place = f"{1101 + number // 20_000}:{chance.randrange(30_000)}:{number % 20_000}"
            file.write(
                f"@A00123:45:HXXXXDSXX:1:{place}\n{genome[start : start + 150]}\n+\n{'F' * 150}\n"
            )


def regions() -> Iterator[list[str]]:
    works = {
        "`query`": QUERY,
        "`query -k 10`": f"{QUERY} -k 10",
        "`query -k 10 --maximal`": f"{QUERY} -k 10 --maximal",
        "`fetch`": "palidx fetch chrX.palidx -R 1k.bed",
    }
    *ours, theirs = side_by_side(*works.values(), CUT)
    for work, seconds in zip(works, ours, strict=True):
        yield faster(work, seconds, "`bedtools getfasta -tab`", theirs)


def from_python() -> list[str]:
    starts, ends = np.loadtxt("1k.bed", np.int64, usecols=(1, 2), unpack=True)
    names = np.full(len(starts), "X")

    def call() -> float:
        started = time.perf_counter()
        palidx.open("chrX.palidx").longest(names, starts, ends)
        return time.perf_counter() - started

    found = palidx.open("chrX.palidx").longest(names, starts, ends)["sequence"]
    assert [row.rpartition("\t")[2] for row in output(QUERY).splitlines()[1:]] == list(
        found[found != ""]
    )
    ours, theirs = map(
        statistics.median, zip(*((call(), run(QUERY)) for _ in range(21)), strict=True)
    )
    return faster("`index.longest`, in Python", ours, "`palidx query`", theirs)


def builds() -> Iterator[list[str]]:
    run("bgzip -c chrX.fa", to="chrX.fa.bgz")
    write_reads("reads.fq", 2_000_000)
    for work, source, peer in [
        ("chrX from bgzip", "chrX.fa.bgz", "bgzip -@2 -t"),
        ("2,000,000 reads of 150 bp from FASTQ", "reads.fq", "seqkit stats"),
    ]:
        ours, theirs = side_by_side(f"palidx build {source} -o built", f"{peer} {source}")
        yield cost(work, ours, f"`{peer}`", theirs)
        Path(source).unlink()


def report() -> None:
    write_regions("1k.bed", 1_000_000, 1_000)
    table("A million regions of 1 kb", COLUMNS, [*regions(), from_python()])
    table("Building from other formats", COLUMNS, builds())
    find = "palidx find chrX.palidx --min-arm 6 --max-spacer 100"
    one, two = side_by_side(f"{find} -t 1", f"{find} -t 2")
    row = ["`find --min-arm 6 --max-spacer 100`", duration(one), duration(two), times(one / two)]
    table("Threads", "work | one | two | ratio", [row])
