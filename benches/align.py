"""`palidx align` beside EMBOSS einverted."""

import re
from collections.abc import Iterator
from pathlib import Path

from measure import duration, peak, rows, run, side_by_side, size, table, times, with_peak
from scale import COMPLEMENT, bases

# Start, end and score.
Hit = tuple[int, int, int]
INPUTS = {
    "*E. coli* 536": ("ecoli.fa", ""),
    "chrX, 48,000,001-58,000,000": ("chrX.fa", "X:48000001-58000000"),
    "*P. falciparum* MAL1": ("falciparum.fa", "MAL1"),
}


def einverted_hits(report: str) -> set[Hit]:
    found = re.findall(r"Score (\d+):.*\n *(\d+) .*\n.*\n *(\d+) ", report)
    return {(int(start), int(end), int(score)) for score, start, end in found}


def differences(ours: set[Hit], theirs: set[Hit]) -> list[str]:
    def is_beaten(hit: Hit) -> bool:
        return any(
            start <= hit[1] and hit[0] <= end and score >= hit[2] for start, end, score in ours
        )

    other = theirs - ours
    beaten = sum(map(is_beaten, other))
    counts = [len(ours), len(theirs), len(ours & theirs), beaten, len(other) - beaten]
    return [f"{count:,}" for count in counts]


def compared(label: str, fasta: str, region: str) -> tuple[list[str], list[str]]:
    """A row of times, and one of hits."""
    run(f"samtools faidx {fasta} {region}" if region else f"cat {fasta}", to="input.fa")
    commands = [
        "palidx align input.fa -o ours",
        "env PALIDX_SIMD=avx2 palidx align input.fa -o ours",
    ]
    # Its rounds lie on both sides of the one long run, so that drift affects all alike.
    before = side_by_side(*commands)
    theirs = run("einverted input.fa -outfile theirs -outseq arms -auto")
    best, avx2 = (
        (one + other) / 2 for one, other in zip(before, side_by_side(*commands), strict=True)
    )
    ours = {(int(row[1]), int(row[2]), int(row[6])) for row in rows("cat ours")}
    timed = [
        duration(theirs),
        duration(best),
        times(theirs / best),
        duration(avx2),
        times(theirs / avx2),
    ]
    return [label, *timed], [label, *differences(ours, einverted_hits(Path("theirs").read_text()))]


def hard_inputs() -> Iterator[list[str]]:
    def palindrome(length: int) -> bytes:
        arm = bases(length // 2)
        return arm + arm[::-1].translate(COMPLEMENT)

    for label, short, long in [
        ("`AT` repeated", b"AT" * 50_000, b"AT" * 500_000),
        ("one perfect palindrome", palindrome(100_000), palindrome(1_000_000)),
    ]:
        Path("short.fa").write_bytes(b">s\n" + short)
        Path("long.fa").write_bytes(b">s\n" + long)
        less, more = side_by_side("palidx align short.fa", "palidx align long.fa", rounds=5)
        yield [label, duration(less), duration(more), times(more / less)]


def report() -> None:
    timed, hits = zip(*(compared(label, *source) for label, source in INPUTS.items()), strict=True)
    table("`align` and einverted", "input | einverted | palidx | ratio | with AVX2 | ratio", timed)
    header = "input | palidx | einverted | the same | overlapped by one as good | other"
    table("Their hits", header, hits)
    table("`align` on hard inputs", "generated input | 100 kb | 1 Mb | ratio", hard_inputs())
    seconds = run(with_peak("palidx align chrX.palidx"))
    beside = f"{(peak() - size('chrX.palidx')) / 2**20:.0f} MiB"
    table("`align` on all of chrX", "time | memory beside the index", [[duration(seconds), beside]])
