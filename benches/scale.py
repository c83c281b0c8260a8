"""Generated genomes at full size, with planted palindromes whose positions are checked."""

import os
import random
import shlex
import subprocess
import time
from collections.abc import Iterable, Iterator
from pathlib import Path

from measure import (
    duration, output, peak, rows, run, side_by_side, size, table, times, with_peak,
)  # fmt: skip

AS_BASES = bytes(b"ACGT"[byte % 4] for byte in range(256))
COMPLEMENT = bytes.maketrans(b"ACGT", b"TGCA")
CHUNK = 10_000_000
# Sequence, first position and last position.
Planted = list[tuple[str, int, int]]
generator = random.Random(6)


def bases(length: int) -> bytes:
    return generator.randbytes(length).translate(AS_BASES)


def plant(chunk: bytearray, name: str, offset: int, planted: Planted) -> None:
    """Each is longer than the last. The A on both sides keeps it from growing by chance."""
    arm = bases(200 + len(planted))
    at = generator.randrange(CHUNK // 2, CHUNK - 10_000)
    chunk[at - 1 : at + 2 * len(arm) + 1] = b"A" + arm + arm[::-1].translate(COMPLEMENT) + b"A"
    planted.append((name, offset + at + 1, offset + at + 2 * len(arm)))


def human_like(planted: Planted) -> Iterator[bytes]:
    """24 chromosomes of 3.1 Gbp in all, in lines of 80."""
    for number, chunks in enumerate([24, 24, 20, 19, 18, 17, 16, 15, 14, 14, 14, 13, 12, 11, 10, 9,
                                     8, 8, 6, 6, 5, 5, 16, 6], 1):  # fmt: skip
        yield b">chr%d\n" % number
        for part in range(chunks):
            chunk = bytearray(bases(CHUNK))
            for _ in range(2_000):
                unit = generator.choice([b"AT", b"CA", b"A", b"GATA", b"CAG"])
                satellite = unit * min(int(generator.expovariate(0.1)) + 5, 160 // len(unit))
                at = generator.randrange(CHUNK - 200)
                chunk[at : at + len(satellite)] = satellite
            gap = 3_000_000 if part == chunks // 3 else 50_000
            chunk[:gap] = b"N" * gap
            plant(chunk, f"chr{number}", part * CHUNK, planted)
            yield b"\n".join(chunk[at : at + 80] for at in range(0, CHUNK, 80)) + b"\n"


def one_sequence(planted: Planted) -> Iterator[bytes]:
    """17.5 Gbp on one line. Past 2^34 bases, the bit planes themselves lie past 4 GiB."""
    filler = bases(CHUNK)
    yield b">long\n"
    for part in range(1_750):
        chunk = bytearray(filler)
        if part in (0, 2**32 // CHUNK + 1, 2**34 // CHUNK + 1, 1_749):
            plant(chunk, "long", part * CHUNK, planted)
        yield chunk


def reads(count: int) -> Iterator[bytes]:
    for first in range(0, count, 100_000):
        pool = bases(CHUNK)
        yield b"".join(b">read%d\n%s\n" % (first + n, pool[100 * n : 100 * n + 100]) for n in range(100_000))


def piped(fasta: Iterable[bytes], index: str) -> tuple[float, str]:
    """Streams into a build. Returns its seconds, and its error if it fails."""
    command = shlex.split(with_peak(f"palidx build -q - -o {index}"))
    started = time.perf_counter()
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE) as build:
        build.stdin.writelines(fasta)
        error = build.communicate()[1].decode()
    return time.perf_counter() - started, error


def from_file(fasta: Iterable[bytes], index: str) -> float:
    with open("generated.fa", "wb") as file:
        file.writelines(fasta)
    os.sync()
    seconds = run(with_peak(f"palidx build generated.fa -o {index}"))
    os.remove("generated.fa")
    return seconds


def built(what: str, seconds: float, index: str, count: int, checked: str) -> list[str]:
    memory = f"{peak() / 1e6:,.0f} MB ({peak() / count:.3f} a base)"
    verifying = duration(run(f"palidx verify {index}"))
    return [what, duration(seconds), memory, f"{size(index) / 1e6:,.0f} MB", verifying, checked]


def check(index: str, planted: Planted) -> str:
    ranked = rows(f"palidx query {index} -k {len(planted)} --disjoint --no-sequence")
    around = " ".join(f"{name}:{first - 999}-{last + 999}" for name, first, last in planted)
    for found, expected in [(ranked, planted[::-1]), (rows(f"palidx query {index} {around}"), planted)]:
        assert [(row[0], int(row[1]), int(row[2])) for row in found] == expected
    return f"all {len(planted)} planted found"


def builds() -> Iterator[list[str]]:
    planted: Planted = []
    seconds = from_file(human_like(planted), "human")
    yield built("3.1 Gbp, human-like", seconds, "human", 3_100_000_000, check("human", planted))

    planted = []
    seconds, error = piped(one_sequence(planted), "long")
    assert not error and size("long") > 2**32, error
    yield built("17.5 Gbp in one sequence, piped", seconds, "long", 17_500_000_000, check("long", planted))
    os.remove("long")

    for count in [1_000_000, 10_000_000]:
        seconds = from_file(reads(count), "reads")
        assert rows(f"palidx query reads read{count - 1}")[0][0] == f"read{count - 1}"
        each = f"{duration(seconds / count)} a record"
        yield built(f"{count:,} records of 100 bp", seconds, "reads", 100 * count, each)

    seconds, error = piped([b">at\n", *[b"AT" * (CHUNK // 2)] * 430], "refused")
    assert "2^32 - 1" in error, error
    memory = f"{peak() / 1e6:,.0f} MB"
    yield ["4.3 Gbp of `AT`, piped", duration(seconds), memory, "", "", "refused, naming the limit"]


def single_queries() -> Iterator[list[str]]:
    commands = {
        "lambda": "palidx query lambda.palidx 20,001-30,000",
        "3.1 Gbp": "palidx query human chr9:70,020,001-70,030,000",
        "10,000,000 records": "palidx query reads read7654321",
    }
    medians = side_by_side(*commands.values(), rounds=301)
    for (name, command), seconds in zip(commands.items(), medians):
        run(with_peak(command))
        ratio = seconds / medians[0]
        yield [name, duration(seconds), times(ratio), f"{peak() / 2**20:.1f} MiB"]


def cold_pages(command: str) -> int:
    """The 4 KiB pages of the index that a command brings into an empty page cache."""
    with open("human") as index:
        os.posix_fadvise(index.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
    run(command)
    return int(output("fincore --noheadings --output PAGES human"))


def cold_queries() -> Iterator[list[str]]:
    for label, width in [("100 bp", 100), ("10 kb", 10_000), ("10 Mb", 10_000_000)]:
        starts = [generator.randrange(1, 200_000_000) for _ in range(21)]
        regions = [f"chr1:{start}-{start + width - 1}" for start in starts]
        alone = sorted(cold_pages(f"palidx query human {region}") for region in regions)
        together = cold_pages(f"palidx query human {' '.join(regions[:11])}")
        first = cold_pages(f"palidx query human {regions[0]}")
        yield [label, str(alone[10]), str(alone[-1]), f"{(together - first) / 10:.1f}"]


def report() -> None:
    table("Large builds", "generated input | build | peak memory | index | `verify` | check", builds())
    table("One region, whole process", "index | time | to lambda | resident", single_queries())
    header = "region | pages of one process, median | most | each further region"
    table("Pages read on a cold cache, 3.1 Gbp", header, cold_queries())
    Path("human").unlink()
