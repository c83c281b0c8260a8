"""Runs and times whole processes, and prints Markdown tables."""

import os
import shlex
import statistics
import subprocess
import time
from collections.abc import Iterable
from pathlib import Path


def run(command: str, to: str = os.devnull, timeout: float | None = None) -> float:
    """Runs a command, with no shell, and returns its wall-clock seconds."""
    words = shlex.split(command)
    with open(to, "wb") as out:
        started = time.perf_counter()
        done = subprocess.run(words, stdout=out, stderr=subprocess.PIPE, timeout=timeout)
        seconds = time.perf_counter() - started
    if done.returncode != 0:
        raise SystemExit(f"{command}: {done.stderr.decode()}")
    return seconds


def output(command: str) -> str:
    return subprocess.check_output(shlex.split(command), text=True)


def rows(command: str) -> list[list[str]]:
    return [line.split("\t") for line in output(command).splitlines() if not line.startswith("#")]


def side_by_side(*commands: str, rounds: int = 9) -> list[float]:
    """The median seconds of each command. They take turns, so that drift affects all alike."""
    times = [[run(command) for command in commands] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times)]


def with_peak(command: str) -> str:
    """The command, made to note its peak memory for `peak`."""
    return f"/usr/bin/time -f %M -o peak.kib {command}"


def peak() -> int:
    return int(Path("peak.kib").read_text().split()[-1]) * 1024


def size(name: str) -> int:
    return Path(name).stat().st_size


def duration(seconds: float) -> str:
    for unit, scale in [("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)]:
        if seconds >= scale:
            break
    return f"{float(f'{seconds / scale:.3g}'):g} {unit}"


def times(ratio: float) -> str:
    return f"{ratio:,.0f}x" if ratio >= 100 else f"{ratio:.3g}x"


def table(title: str, header: str, body: Iterable[Iterable[str]]) -> None:
    print(f"\n### {title}\n\n| {header} |\n|{'---|' * (header.count('|') + 1)}")
    for row in body:
        print(f"| {' | '.join(row)} |", flush=True)
