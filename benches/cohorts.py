"""Lists of genomes, and runs of reads, beside one process for each and beside release 0.1.1."""

import gzip
import random
import shlex
import shutil
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from front_ends import RELEASED, ROOT
from measure import duration, peak, run, side_by_side, table, times, with_peak

import palidx

GENOMES = 280
FIND = "palidx find --max-spacer 100"
READS_PER_BLOCK = 5_000
READ = 10_000


def released() -> Path:
    """Release 0.1.1's command, built once."""
    peer = ROOT / "target/peers" / RELEASED
    if not (peer / "bin/palidx").exists():
        run(f"cargo install -q --locked --git file://{ROOT} --rev {RELEASED} palidx --root {peer}")
    return peer / "bin/palidx"


def write_genomes() -> list[str]:
    """Each is 4 Mb of E. coli, from a random place on its circle, in 40 contigs."""
    index, chance = palidx.open("ecoli.palidx"), random.Random(22)
    letters = 2 * index.fetch(next(iter(index.sequences)))
    Path("cohort").mkdir(exist_ok=True)
    paths = [f"cohort/g{number}.fna.gz" for number in range(GENOMES)]
    for path in paths:
        start, lines = chance.randrange(len(letters) // 2), []
        for at in range(start, start + 4_000_000, 80):
            lines += [f">{Path(path).name}_{at}"] if (at - start) % 100_000 == 0 else []
            lines.append(letters[at : at + 80])
        Path(path).write_bytes(gzip.compress("\n".join([*lines, ""]).encode(), 4))
    Path("280.txt").write_text("\n".join(paths))
    Path("2800.txt").write_text("".join(f"s{n}\t{path}\n" for n, path in enumerate(10 * paths)))
    return paths


def row(work: str, ours: float, memory: int, peer: str, theirs: float) -> list[str]:
    size = f"{memory / 2**20:,.0f} MiB"
    return [work, duration(ours), size, peer, duration(theirs), times(ours / theirs)]


def of_genomes() -> Iterator[list[str]]:
    paths = write_genomes()
    theirs, many, ours = side_by_side(
        f"xargs -a 280.txt -P2 -n1 {FIND} -t1",
        with_peak(f"{FIND} --list 2800.txt").replace("peak.kib", "many.kib"),
        with_peak(f"{FIND} --list 280.txt"),
        rounds=3,
    )
    yield row("`find --list`, 280 genomes", ours, peak(), "`xargs -P2`", theirs)
    Path("many.kib").replace("peak.kib")
    yield row("the same, 2,800", many, peak(), "280", ours)
    ours, theirs = side_by_side(
        with_peak("palidx build --list 280.txt -o built"),
        f"{released()} build {' '.join(paths)} -o built",
        rounds=5,
    )
    yield row("`build --list`, 280 genomes", ours, peak(), "0.1.1", theirs)
    shutil.rmtree("cohort")


def piped(command: str, reads: list[bytes], blocks: int) -> float:
    """The seconds that a command takes on the reads, so many times over under new names."""
    block = bytearray(b"".join(b">000_%04d\n%s" % read for read in enumerate(reads)))
    started = time.perf_counter()
    child = subprocess.Popen(shlex.split(command), stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
    assert child.stdin
    for number in range(blocks):
        for at, digit in enumerate(b"%03d" % number, 1):
            block[at :: len(block) // len(reads)] = bytes([digit]) * len(reads)
        child.stdin.write(block)
    child.stdin.close()
    assert child.wait() == 0
    return time.perf_counter() - started


def of_reads() -> Iterator[list[str]]:
    index, chance = palidx.open("ecoli.palidx"), random.Random(22)
    name, length = next(iter(index.sequences.items()))
    starts = (chance.randrange(length - READ) for _ in range(READS_PER_BLOCK))
    reads = [f"{index.fetch(name, start, start + READ)}\n".encode() for start in starts]
    for search in ("find", "align --long"):
        command = with_peak(f"palidx {search} -q -")
        rounds = [
            (piped(f"{released()} {search} -q -", reads, 40), piped(command, reads, 40))
            for _ in range(3)
        ]
        theirs, ours = (sorted(column)[1] for column in zip(*rounds, strict=True))
        yield row(f"`{search}`, 2 Gbp of reads", ours, peak(), "0.1.1", theirs)
        many = piped(command, reads, 400)
        yield row("the same, 20 Gbp", many, peak(), "2 Gbp", ours)


def report() -> None:
    header = "work | time | memory | beside | its time | ratio"
    table("Lists of genomes", header, of_genomes())
    table("A run of reads", header, of_reads())
