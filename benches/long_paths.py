"""The paths of `palidx align --long` where they are known, and its fold-backs in raw reads."""

import os
import random
import re
from collections.abc import Iterator
from pathlib import Path

import long_arms
from long_arms import Pair, arms, is_covered, ordered
from measure import output, rows, table
from scale import COMPLEMENT, bases

MINIMAP2 = "minimap2 -v 1 -t 2 -c -x map-ont -k 13 -w 5 -DP --rev-only batch.fa batch.fa"
READS_PER_BATCH = 100
generator = random.Random(20)


def cigars(pairs: list[tuple[bytes, bytes]], options: str) -> list[list[str]]:
    """Those of each pair of arms, folded round a spacer that pairs with nothing."""
    folds = (left + b"A" * 100 + right[::-1].translate(COMPLEMENT) for left, right in pairs)
    Path("folds.fa").write_bytes(b"".join(b">%d\n%s\n" % fold for fold in enumerate(folds)))
    found: list[list[str]] = [[] for _ in pairs]
    for row in rows(f"palidx align -q --long folds.fa {options}"):
        found[int(row[0])].append(row[-1])
    return found


def known_paths() -> Iterator[list[str]]:
    pieces: list[bytes] = []
    for name in ("chrX", "falciparum"):
        letters = re.sub(rb">.*|\n", b"", Path(f"{name}.fa").read_bytes()).upper()
        wanted = len(pieces) + 5000
        while len(pieces) < wanted:
            start = generator.randrange(len(letters) - 15_000)
            piece = letters[start : start + generator.randint(1500, 15_000)]
            pieces += [] if piece.strip(b"ACGT") else [piece]
    units = [bases(generator.randint(5, 120)) for _ in range(2000)]
    flanked = [(bases(1500) + unit * 28, unit, bases(1500)) for unit in units]
    tandems = [(before + 2 * unit + after, before + after) for before, unit, after in flanked]
    for options in ("", "--min-arm 200", "--min-identity 80"):
        found = cigars([(piece, piece) for piece in pieces], options)
        equal = sum(f"{len(piece)}=" in own for piece, own in zip(pieces, found, strict=True))
        one_gap = sum(
            any(re.fullmatch(rf"\d+={2 * len(unit)}I\d+=", cigar) for cigar in own)
            for unit, own in zip(units, cigars(tandems, options), strict=True)
        )
        counts = [f"{equal:,} of {len(pieces):,}", f"{one_gap:,} of {len(units):,}"]
        yield [f"`{options}`" if options else "the defaults", *counts]


def self_alignments(reads: list[str]) -> dict[str, Pair]:
    """Each read's longest fold by minimap2, if it has arms of 1.2 kb and an identity of 77."""
    longest: dict[str, Pair] = {}
    for start in range(0, len(reads), READS_PER_BATCH):
        Path("batch.fa").write_text("".join(reads[start : start + READS_PER_BATCH]))
        for row in rows(MINIMAP2):
            first, last, begin, end = ordered(*row[2:4], *row[7:9])
            # A fold with no spacer is aligned through its centre, with the whole of itself.
            if begin < last:
                last = begin = (first + end) // 2
            divergence = next(float(tag[5:]) for tag in row[12:] if tag.startswith("de:f:"))
            known = longest.get(row[0], (0, 1199, 0, 0))
            shorter = min(last - first, end - begin)
            if row[0] == row[5] and divergence <= 0.23 and shorter > known[1] - known[0]:
                longest[row[0]] = first, last, begin, end
    return longest


def raw_reads() -> list[str]:
    lines = Path(os.environ["READS"]).read_text().splitlines()
    reads = {name[1:].split()[0]: read for name, read in zip(lines[::4], lines[1::4], strict=True)}
    known = self_alignments([f">{name}\n{letters}\n" for name, letters in reads.items()])
    ours: dict[str, list[Pair]] = {}
    for row in rows(f"palidx align -q --long --min-identity 75 {os.environ['READS']}"):
        ours.setdefault(row[0], []).append(arms(row))
    counts = [
        sum(is_covered(pair, ours.get(name, []), share) for name, pair in known.items())
        for share in (0.01, 0.8)
    ]
    with open("shuffled.fa", "w") as file:
        shuffled = ("".join(generator.sample(read, len(read))) for read in reads.values())
        file.writelines(f">{number}\n{read}\n" for number, read in enumerate(shuffled))
    by_chance = output("palidx align -q --long --min-identity 70 --no-header shuffled.fa")
    shares = [f"{count} ({count / len(known):.0%})" for count in counts]
    return [f"{len(reads):,}", str(len(known)), *shares, str(by_chance.count("\n"))]


def report() -> None:
    long_arms.report()
    header = "options | equal arms, as one run of `=` | two more copies of a unit, as one gap"
    table("Paths that are known", header, known_paths())
    header = "reads | fold-backs | with a row | with a whole one | rows on shuffled reads"
    table("Fold-backs in raw reads", header, [raw_reads()])
