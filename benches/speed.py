"""Building and querying, each beside a peer or a baseline."""

import os
import random
from collections.abc import Iterator
from pathlib import Path

from measure import (
    duration, output, peak, rows, run, side_by_side, size, table, times, with_peak,
)  # fmt: skip

CHRX = 69_999_930
MANIFEST = Path(__file__).resolve().parent.parent / "Cargo.toml"
COMPLEMENT = dict(zip("ACGT", "TGCA"))
COLUMNS = "work | palidx | against | its time | ratio"


def cost(work: str, ours: float, peer: str, theirs: float) -> list[str]:
    return [work, duration(ours), peer, duration(theirs), f"{times(ours / theirs)} its time"]


def faster(work: str, ours: float, peer: str, theirs: float) -> list[str]:
    return [work, duration(ours), peer, duration(theirs), f"{times(theirs / ours)} as fast"]


def write_regions(name: str, count: int, width: int) -> None:
    pick = random.Random(6).randrange
    starts = (pick(CHRX - width) for _ in range(count))
    Path(name).write_text("".join(f"X\t{start}\t{start + width}\n" for start in starts))


def brute_longest(bases: str) -> int:
    def radius(centre: int) -> int:
        room = min(centre, len(bases) - centre)
        pairs = (COMPLEMENT.get(bases[centre - 1 - d]) == bases[centre + d] for d in range(room))
        return next((d for d, paired in enumerate(pairs) if not paired), room)

    return 2 * max(map(radius, range(len(bases))))


def processes() -> Iterator[list[str]]:
    for fasta, peer in [("chrX.fa", "samtools faidx"), ("chrX.fa.gz", "gzip -t")]:
        ours, theirs = side_by_side(f"palidx build {fasta} -o built", f"{peer} {fasta}", rounds=15)
        yield cost(f"`build {fasta}`", ours, f"`{peer}`", theirs)
    assert rows("palidx info built --sequences") == [row[:2] for row in rows("cat chrX.fa.fai")]

    query = "palidx query chrX.palidx --no-sequence -R"
    cut = "bedtools getfasta -tab -fi chrX.fa -bed"
    write_regions("few.bed", 2_000, 1_000)
    lengths = [int(row[3]) for row in rows(f"{query} few.bed --keep-empty")]
    assert lengths == [brute_longest(bases) for _, bases in rows(f"{cut} few.bed")]
    write_regions("1k.bed", 1_000_000, 1_000)
    write_regions("1M.bed", 1_000_000, 1_000_000)
    narrow, wide, theirs = side_by_side(f"{query} 1k.bed", f"{query} 1M.bed", f"{cut} 1k.bed")
    yield faster("1,000,000 regions of 1 kb", narrow, "`bedtools getfasta -tab`", theirs)
    yield cost("1,000,000 regions of 1 Mb", wide, "the 1 kb run", narrow)


def library_times() -> dict[str, float]:
    indexes = f"{Path('ecoli.palidx').resolve()} {Path('chrX.palidx').resolve()}"
    lines = rows(f"cargo bench -q --manifest-path {MANIFEST} --bench library -- {indexes}")
    return {name: float(nanoseconds) * 1e-9 for name, nanoseconds in lines}


def library(took: dict[str, float]) -> Iterator[list[str]]:
    widths = [("100 bp", 100), ("10 kb", 10_000), ("1 Mb", 1_000_000)]
    for key, peer in [("table", "sparse table"), ("capped", "sparse table, capped")]:
        for label, width in widths:
            ours, theirs = took[f"longest {width}"], took[f"{key} {width}"]
            yield faster(f"`longest`, {label}", ours, peer, theirs)
    ours, theirs = took["longest 10000"], took["manacher 10000"]
    yield faster("`longest`, 10 kb", ours, "Manacher on the region", theirs)


def top_k(took: dict[str, float]) -> Iterator[list[str]]:
    for key, label in [("top", "random 20 Mb"), ("top-whole", "all of chrX")]:
        costs = [took[f"{key} {10**power}"] for power in range(1, 7)]
        ratio = max(costs) / costs[0]
        yield [label, *map(duration, costs), times(ratio)]


def sizes() -> Iterator[list[str]]:
    for name, pairing in [("lambda", "revcomp"), ("ecoli", "revcomp"), ("falciparum", "revcomp"),
                          ("falciparum", "mirror"), ("chrX", "revcomp")]:  # fmt: skip
        run(with_peak(f"palidx build {name}.fa.gz --pairing {pairing} -o built"))
        bases = sum(int(length) for _, length in rows("palidx info built --sequences"))
        ours, packed = size("built"), size(f"{name}.fa.gz")
        memory = f"{peak() / 2**20:.0f} MiB"
        yield [name, pairing, f"{ours:,}", f"{packed:,}", f"{ours / bases:.3f}", memory]


def hard_words(length: int) -> dict[str, str]:
    fibonacci, shorter, zimin = "ab", "a", ""
    while len(fibonacci) < length:
        fibonacci, shorter = fibonacci + shorter, fibonacci
    for letter in range(length.bit_length()):
        zimin += chr(ord("a") + letter) + zimin
    words = {"aaaa": "a" * length, "abab": "ab" * length, "Fibonacci": fibonacci, "Zimin": zimin}
    return {name: word[:length] for name, word in words.items()}


def worst_cases() -> Iterator[list[str]]:
    for name, word in hard_words(5_000_000).items():
        Path("short.txt").write_text(word[:500_000])
        Path("long.txt").write_text(word)
        builds = [f"palidx build {text}.txt -o {text}" for text in ["short", "long"]]
        short, long = side_by_side(*builds, rounds=5)
        run(with_peak(builds[1]))
        ratio, each = long / short, size("long") / len(word)
        memory = f"{peak() / len(word):.0f}"
        yield [name, duration(short), duration(long), times(ratio), f"{each:.1f}", memory]


def report_processes() -> None:
    table("Whole processes on chrX", COLUMNS, processes())


def report_library() -> None:
    took = library_times()
    table("The library on E. coli, one thread", COLUMNS, library(took))
    header = "region | k = 10 | 100 | 1,000 | 10,000 | 100,000 | 1,000,000 | worst ratio"
    table("Top k, time for each result", header, top_k(took))


def report_size() -> None:
    header = "genome | pairing | index bytes | .fa.gz bytes | bytes a base | build memory"
    table("Size", header, sizes())
    header = "generated word | 0.5 M | 5 M | ratio | bytes a symbol | memory a symbol"
    table("Building the worst cases", header, worst_cases())


def report_simd() -> None:
    write_regions("100.bed", 1_000_000, 100)
    works = {
        "`build chrX.fa`": "palidx build chrX.fa -o built",
        "1,000,000 regions of 100 bp": "palidx query chrX.palidx --no-sequence -R 100.bed",
        "`find` on chrX, arm 20, spacer 100": "palidx find chrX.palidx --min-arm 20 --max-spacer 100",
    }
    flags = output("cat /proc/cpuinfo").split()
    needs = {"sse2": "sse2", "sse4.2": "sse4_2", "avx2": "avx2", "avx512": "avx512_vbmi2"}
    levels = [level for level, flag in needs.items() if flag in flags] or [os.uname().machine]

    def timed(command: str) -> list[str]:
        medians = side_by_side(*(f"env PALIDX_SIMD={level} {command}" for level in levels), rounds=5)
        return [duration(seconds) for seconds in medians]

    body = ([work, *timed(command)] for work, command in works.items())
    table("Each SIMD level", " | ".join(["work", *levels]), body)
