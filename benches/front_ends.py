"""The Python package beside the command, and the command and its build beside release 0.1.1."""

import os
import random
import shutil
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import pandas
import pysam
from measure import duration, peak, run, side_by_side, table, times, with_peak
from speed import CHRX, write_regions

import palidx

ROOT = Path(__file__).resolve().parent.parent
RELEASED = "52ffae9"
QUERY = "query chrX.palidx -R 1k.bed"
COLUMNS = "work | time | beside | its time | ratio"


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    result = work()
    elapsed = time.perf_counter() - started
    del result
    return elapsed


def in_turns(ours: Callable[[], float], theirs: Callable[[], float]) -> tuple[float, float]:
    rounds = [(ours(), theirs()) for _ in range(7)]
    return statistics.median(one for one, _ in rounds), statistics.median(one for _, one in rounds)


def row(work: str, peer: str, ours: float, theirs: float) -> list[str]:
    return [work, duration(ours), peer, duration(theirs), times(ours / theirs)]


def genes() -> pandas.DataFrame:
    return pandas.read_csv("1k.bed", sep="\t", usecols=[0, 1, 2], names=["chrom", "start", "end"])


def of_frame(k: int) -> list[str]:
    frame = genes()
    ours, theirs = in_turns(
        lambda: seconds(lambda: palidx.open("chrX.palidx").query(frame, k=k)),
        lambda: run(f"palidx {QUERY} -k {k}"),
    )
    run(with_peak(f"{sys.executable} {__file__} {k}"))
    work = f"`index.query(frame, k={k})`, in {peak() / 1e6:,.0f} MB"
    return row(work, "the command", ours, theirs)


def in_a_loop() -> list[str]:
    index, fasta = palidx.open("chrX.palidx"), pysam.FastaFile("chrX.fa")
    starts = random.Random(21).sample(range(CHRX - 1000), 50_000)

    def each(call: Callable[[int], object]) -> float:
        return seconds(lambda: all(call(start) for start in starts)) / len(starts)

    ours, theirs = in_turns(
        lambda: each(lambda start: index.query(("X", start, start + 1000))),
        lambda: each(lambda start: fasta.fetch("X", start, start + 1000)),
    )
    return row("one `index.query` of 1 kb", "`pysam.FastaFile.fetch`", ours, theirs)


def beside_the_release() -> Iterator[list[str]]:
    for name, commit in [("now", "HEAD"), ("then", RELEASED)]:
        run(f"git clone -q {ROOT} {name}")
        run(f"git -C {name} checkout -q {commit}")
    for work, command in [
        ("`cargo install`", "install -q --locked --path {0} --root {0}"),
        ("`cargo test`", "test -q --locked --manifest-path {0}/Cargo.toml"),
    ]:
        now, then = (run(f"cargo {command.format(name)}") for name in ("now", "then"))
        yield row(f"a fresh {work}", "0.1.1", now, then)
    for options in ("", " -k 10"):
        now, then = side_by_side(
            *(f"{name}/bin/palidx {QUERY}{options}" for name in ("now", "then"))
        )
        yield row(f"`query{options}`", "0.1.1", now, then)
    for name in ("now", "then"):
        shutil.rmtree(name)


def report() -> None:
    write_regions("1k.bed", 1_000_000, 1_000)
    table("Python", COLUMNS, [of_frame(1), of_frame(10), in_a_loop()])


def report_release() -> None:
    os.environ.pop("CARGO_TARGET_DIR", None)
    write_regions("1k.bed", 1_000_000, 1_000)
    table("Beside release 0.1.1", COLUMNS, beside_the_release())


if __name__ == "__main__":
    palidx.open("chrX.palidx").query(genes(), k=int(sys.argv[1]))
