"""`palidx find` on E. coli beside iirs, EMBOSS and Biostrings, hit for hit."""

import re
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path

from measure import duration, rows, run, side_by_side, table, times

SCRIPT = Path(__file__).resolve().parent / "biostrings.R"
PATIENCE = 120
# Start, end and arm.
Hits = set[tuple[int, int, int]]


def iirs(name: str, arm: int, spacer: int, mismatches: int) -> tuple[float, Hits]:
    command = f"iirs -f ecoli.fa -s '{name}' -m {arm} -M 100 -g {spacer} -x {mismatches} -F csv -o out"
    seconds = statistics.median(run(command) for _ in range(3))
    table_rows = [line.split(",") for line in Path("out").read_text().split()[1:]]
    return seconds, {(int(row[0]), int(row[3]), len(row[2])) for row in table_rows}


def emboss(arm: int, spacer: int, mismatches: int) -> tuple[float, Hits]:
    options = f"-minpallen {arm} -maxpallen 100 -gaplimit {spacer} -nummismatches {mismatches}"
    seconds = run(f"palindrome ecoli.fa {options} -overlap -outfile out -auto", timeout=PATIENCE)
    arms = re.findall(r"^(\d+) +([a-z]+) +\d+$", Path("out").read_text(), re.M)
    pairs = zip(arms[::2], arms[1::2])
    return seconds, {(int(start), int(end), len(left)) for (start, left), (end, _) in pairs}


def biostrings(arm: int, spacer: int, mismatches: int) -> tuple[float, float, Hits]:
    """The seconds of the call alone, then of the process."""
    seconds = run(f"Rscript {SCRIPT} ecoli.fa {arm} {spacer} {mismatches}", to="out")
    call, *lines = Path("out").read_text().splitlines()
    return float(call), seconds, {(*map(int, line.split()), 0) for line in lines}


def agreement(ours: Hits, theirs: Hits) -> str:
    if ours == theirs:
        return "the same hits"
    return f"lacks {len(ours - theirs):,}, adds {len(theirs - ours):,}"


def compared(arm: int, spacer: int, mismatches: int) -> Iterator[list[str]]:
    options = f"--min-arm {arm} --max-spacer {spacer} --max-mismatches {mismatches} -o out"
    commands = [f"palidx find {source} {options}" for source in ["ecoli.palidx", "ecoli.fa"]]
    saved, with_build = side_by_side(*commands, rounds=31)
    found = rows("cat out")
    ours = {(int(row[1]), int(row[2]), int(row[4])) for row in found}

    def row(tool: str, seconds: float, hits: str) -> list[str]:
        return ["", tool, duration(seconds), times(seconds / saved), hits]

    yield [f"{arm}, {spacer}, {mismatches}", "palidx", duration(saved), "1x", f"{len(ours):,}"]
    yield row("palidx, build included", with_build, "the same hits")
    seconds, hits = iirs(found[0][0], arm, spacer, mismatches)
    assert hits == ours, agreement(ours, hits)
    yield row("iirs", seconds, agreement(ours, hits))
    try:
        seconds, hits = emboss(arm, spacer, mismatches)
        yield row("EMBOSS", seconds, agreement(ours, hits))
    except subprocess.TimeoutExpired:
        yield ["", "EMBOSS", f"stopped after {PATIENCE} s", "", ""]
    call, seconds, hits = biostrings(arm, spacer, mismatches)
    spans = {(start, end, 0) for start, end, _ in ours}
    yield row("Biostrings, the call", call, agreement(spans, hits))
    yield row("Biostrings, the process", seconds, agreement(spans, hits))


def options() -> Iterator[list[str]]:
    for search, option in [
        ("query ecoli.palidx", "--circular"),
        ("find ecoli.palidx --max-spacer 100", "--circular"),
        ("find chrX.palidx --min-arm 20 --max-spacer 100", "--iupac"),
        ("query chrX.palidx --maximal -k 100", "--skip-simple"),
    ]:
        plain, chosen = side_by_side(f"palidx {search}", f"palidx {search} {option}", rounds=31)
        yield [f"`{search.replace('.palidx', '')} {option}`", duration(plain), duration(chosen), times(chosen / plain)]


def tandem_repeats() -> Iterator[list[str]]:
    for unit, search in [("AT", "--max-mismatches 1"), ("GT", "--wobble")]:
        for name, length in [("short", 100_000), ("long", 1_000_000)]:
            bases = unit * (length // 2)
            Path(f"{name}.fa").write_text(f">s\n{bases[: length // 3]}G{bases[length // 3 + 1 :]}\n")
        short, long = side_by_side(*(f"palidx find {name}.fa {search} --no-sequence" for name in ["short", "long"]))
        yield [f"`{unit}` repeated with one G, `{search}`", duration(short), duration(long), times(long / short)]


def report() -> None:
    searches = [(10, 100, 0), (10, 20, 1), (10, 20, 3)]
    body = (row for search in searches for row in compared(*search))
    table("Repeats of E. coli", "arm, spacer, mismatches | tool | time | to palidx | hits", body)

    table("The cost of an option", "search | without | with | ratio", options())
    table("Tandem repeats, build included", "generated input | 100 kb | 1 Mb | ratio", tandem_repeats())

    Path("at.fa").write_text(">at\n" + "AT" * 50_000 + "\n")
    [seconds] = side_by_side("palidx find at.fa --max-spacer 20 --no-sequence")
    row = ["`AT` x 50,000, spacer 20", duration(seconds)]
    table("Long arms", "generated input | time, build included", [row])
