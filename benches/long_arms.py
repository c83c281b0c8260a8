"""`palidx align --long` beside lastz, minimap2 and nucmer, and on generated input."""

import random
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import duration, peak, rows, run, side_by_side, table, times, with_peak
from scale import COMPLEMENT, bases, human_like

# The first and last positions of the left arm, and of the right.
Pair = tuple[int, int, int, int]
GREAT = "palidx align --long chrX.fa --min-arm 8k --min-identity 95 --max-spacer 1M"
LASTZ = (
    "lastz chrX.fa --self --strand=minus --seed=match14 --notransition --step=100 --exact=300"
    " --match=1,5 --gap=6,2 --ydrop=400 --gappedthresh=1000 --allocate:traceback=800M"
    " --format=general-:start1,end1,start2+,end2+"
)
MINIMAP2 = (
    "minimap2 -t 2 -c -DP --rev-only -k28 -w100 -U10,10 -m1500 -r500,500 -g2000 -A1 -B4 -z400"
    " chrX.fa chrX.fa"
)
WINDOW, WINDOW_STEP = 500_000, 350_000
generator = random.Random(13)


def ordered(*ends: str | int) -> Pair:
    one, other = sorted([sorted(map(int, ends[:2])), sorted(map(int, ends[2:]))])
    return one[0], one[1], other[0], other[1]


def arms(row: list[str]) -> Pair:
    start, end, left, right = map(int, row[1:5])
    return start, start + left - 1, end - right + 1, end


def is_covered(pair: Pair, found: list[Pair], share: float) -> bool:
    def covers(other: Pair, at: int) -> bool:
        shared = min(pair[at + 1], other[at + 1]) - max(pair[at], other[at])
        return shared >= share * (pair[at + 1] - pair[at])

    return any(covers(other, 0) and covers(other, 2) for other in found)


def great_palindromes() -> Iterator[list[str]]:
    listed = Path(__file__).with_name("chrX_palindromes.tsv")
    known = [ordered(*row) for row in rows(f"cat {listed}")]
    before = side_by_side(GREAT, rounds=5)[0]
    peers = [
        ("lastz", run(with_peak(LASTZ), to="lastz"), peak()),
        ("minimap2", run(with_peak(MINIMAP2), to="minimap2"), peak()),
    ]
    ours = (before + side_by_side(GREAT, rounds=5)[0]) / 2
    run(with_peak(GREAT), to="palidx")
    found = {
        "palidx": [arms(row) for row in rows("cat palidx")],
        "lastz": [ordered(*row) for row in rows("cat lastz")],
        "minimap2": [ordered(*row[2:4], *row[7:9]) for row in rows("cat minimap2")],
    }
    for name, seconds, memory in [("palidx", ours, peak()), *peers]:
        count = sum(is_covered(pair, found[name], 0.9) for pair in known)
        timed = [duration(seconds), times(seconds / ours), f"{memory / 2**20:,.0f} MiB"]
        yield [name, *timed, f"{count} of {len(known)}"]


def nucmer_pairs(offset: int) -> list[Pair]:
    name = f"window{offset}"
    run(f"samtools faidx chrX.fa X:{offset + 1}-{offset + WINDOW}", to=name)
    run(f"nucmer --maxmatch --reverse -l 16 -c 100 -p {name} {name} {name}")
    pairs = []
    for row in rows(f"show-coords -T -H -I 93 -L 1200 {name}.delta"):
        first, last, start, end = ordered(*(offset + int(cell) for cell in row[:4]))
        # A palindrome is aligned through its centre, with the whole of itself.
        if start <= last:
            last, start = (first + end) // 2, (first + end) // 2 + 1
        if min(last - first, end - start) >= 1200 and start - last <= 100_000:
            pairs.append((first, last, start, end))
    for path in (name, f"{name}.delta"):
        Path(path).unlink()
    return pairs


def recall() -> list[str]:
    run("samtools faidx chrX.fa")
    with ThreadPoolExecutor(2) as pool:
        windows = pool.map(nucmer_pairs, range(0, 69_900_000, WINDOW_STEP))
        every = {pair for pairs in windows for pair in pairs}
    known: list[Pair] = []
    for pair in sorted(every, key=lambda pair: (pair[0] - pair[1], pair)):
        if not is_covered(pair, known, 0.5):
            known.append(pair)
    seconds = run(with_peak("palidx align --long chrX.palidx"), to="ours")
    ours = [arms(row) for row in rows("cat ours")]
    found = sum(is_covered(pair, ours, 0.8) for pair in known)
    share = f"{found} of {len(known)} ({found / len(known):.1%})"
    return [duration(seconds), f"{peak() / 2**20:.0f} MiB", f"{len(ours):,}", share]


def other_arm(arm: bytes, rate: float) -> bytes:
    """Half of its errors are indels."""

    def changed(base: int) -> bytes:
        other = bytes([generator.choice(b"ACGT".replace(bytes([base]), b""))])
        return generator.choice([b"", bytes([base]) + other, other, other])

    copy = (changed(base) if generator.random() < rate else bytes([base]) for base in arm)
    return b"".join(copy)[::-1].translate(COMPLEMENT)


def whole_genome() -> Iterator[list[str]]:
    planted: dict[str, list[Pair]] = {}
    with open("generated.fa", "wb") as file:
        for part in human_like([]):
            if part.startswith(b">"):
                name, offset = part[1:-1].decode(), 0
                file.write(part)
                continue
            chunk = bytearray(part.replace(b"\n", b""))
            arm = bases(int(1200 * 100 ** generator.random()))
            other = other_arm(arm, generator.uniform(0, 0.05))
            # Between the gap that starts a chunk and the short palindrome in its second half.
            left, right = 3_500_000, 3_500_000 + len(arm) + generator.randrange(400_000)
            chunk[left : left + len(arm)], chunk[right : right + len(other)] = arm, other
            ends = (left, left + len(arm), right, right + len(other))
            planted.setdefault(name, []).append(ordered(*(offset + end for end in ends)))
            offset += len(chunk)
            file.write(chunk + b"\n")
    run("palidx build generated.fa -o human")
    Path("generated.fa").unlink()
    for names, length in [(["chr1"], 240), (list(planted), 3100)]:
        seconds = run(with_peak(f"palidx align --long human {' '.join(names)}"), to="ours")
        ours = rows("cat ours")
        checks = [
            is_covered(pair, [arms(row) for row in ours if row[0] == name], 0.95)
            for name in names
            for pair in planted[name]
        ]
        timed = [duration(seconds), duration(seconds / length / 1e6), f"{peak() / 2**20:.0f} MiB"]
        yield [f"{length:,} Mbp", *timed, f"{sum(checks)} of {len(checks)}"]
    Path("human").unlink()


def report() -> None:
    header = "tool | time | ratio | memory | found"
    table("The great palindromes of chrX", header, great_palindromes())
    header = "time | memory | rows | of nucmer's pairs"
    table("`align --long` on chrX, with its defaults", header, [recall()])
    header = "generated input | time | a base | memory, with the index | planted repeats found"
    table("`align --long` on a whole genome", header, whole_genome())
