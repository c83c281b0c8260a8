"""Runs the parts of the benchmark in a folder that is deleted afterwards. Start it by benches/run."""

import os
import re
import sys
import tempfile
from pathlib import Path

import align
import batches
import cohorts
import counts
import front_ends
import long_paths
import repeats
import scale
import speed
from measure import output, run

PARTS = {
    "processes": speed.report_processes,
    "batches": batches.report,
    "python": front_ends.report,
    "release": front_ends.report_release,
    "library": speed.report_library,
    "size": speed.report_size,
    "simd": speed.report_simd,
    "repeats": repeats.report,
    "align": align.report,
    "long": long_paths.report,
    "cohorts": cohorts.report,
    "counts": counts.report,
    "scale": scale.report,
}


def cpu_ticks() -> tuple[int, int]:
    """Time used, and time that a virtual machine waited for its host, which spoils a run."""
    user, nice, system, *_, stolen = map(int, Path("/proc/stat").read_text().split()[1:9])
    return user + nice + system, stolen


def main(genomes: Path, chosen: list[str]) -> None:
    if unknown := set(chosen) - PARTS.keys():
        sys.exit(f"no part is called {', '.join(unknown)}; choose from {', '.join(PARTS)}")
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"{cpu[1] if cpu else 'unknown CPU'}, {os.cpu_count()} cores, {output('rustc -V').strip()}")
    with tempfile.TemporaryDirectory(dir=genomes.parent) as folder:
        os.chdir(folder)
        for packed in genomes.glob("*.fa.gz"):
            name = packed.name.removesuffix(".fa.gz")
            Path(packed.name).symlink_to(packed)
            run(f"gzip -dc {packed.name}", to=f"{name}.fa")
            run(f"palidx build {name}.fa -o {name}.palidx")
        # Writing those files back would slow the first builds, which wait for the disk.
        os.sync()
        for part in chosen or PARTS:
            before = cpu_ticks()
            PARTS[part]()
            used, stolen = (now - then for now, then in zip(cpu_ticks(), before))
            print(f"\nThe host withheld {stolen / (used + stolen):.0%} of the CPU time wanted.")


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
