#!/usr/bin/env python3
"""Checks that the README and the docs are true, with `palidx` on the PATH.

Each `console` block is run on a terminal, outside the checkout, and must print what it shows. Links
must lead somewhere, and the command-line page must name just the options that exist.
"""

import os
import pty
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", ROOT / "format-spec.md", *sorted(ROOT.glob("docs/*.md"))]
# The caller has built or installed palidx, and `cargo test` has built the examples.
INSTALL = "cargo install --locked --path . && "
EXAMPLES = ROOT / "target/debug/examples"


def on_terminal(command: str, folder: Path) -> str:
    """What a command says on standard error, and then what it shows on a terminal."""
    command = command.removeprefix(INSTALL).replace("cargo run -q --example ", f"{EXAMPLES}/")
    screen, terminal = pty.openpty()
    with tempfile.TemporaryFile() as errors:
        child = subprocess.Popen(
            ["bash", "-c", command],
            cwd=folder,
            env={**os.environ, "NO_COLOR": "1"},
            stdin=subprocess.DEVNULL,
            stdout=terminal,
            stderr=errors,
        )
        os.close(terminal)
        shown = b""
        try:
            while chunk := os.read(screen, 65536):
                shown += chunk
        except OSError:  # Linux ends a terminal with an error, and not with an empty read.
            pass
        os.close(screen)
        failed = child.wait() != 0
        errors.seek(0)
        said = errors.read().decode()
    status = "(the command failed)\n" if failed and "error: " not in said else ""
    return status + said + shown.decode().replace("\r\n", "\n")


def normalised(output: str) -> str:
    return re.sub(r"\d+\.\d\d s\b", "SOME s", output).strip("\n")


def wrong_outputs(page: Path) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(ROOT / "examples", folder / "examples")
        shutil.copy(ROOT / "target/genomes/plastid.gb.gz", folder)
        for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
            for step in re.split(r"^\$ ", block, flags=re.M)[1:]:
                command, _, expected = step.partition("\n")
                found = on_terminal(command, folder)
                if normalised(found) != normalised(expected):
                    yield f"`{command}` prints:\n{found}"


def broken_links(page: Path) -> Iterator[str]:
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        path = page.parent / target if target else page
        if not path.exists():
            yield f"{target} does not exist"
        elif anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            if anchor not in [re.sub(r"[^\w -]", "", t.lower()).replace(" ", "-") for t in titles]:
                yield f"{target} has no heading {anchor}"


def undocumented_options() -> Iterator[str]:
    def options(text: str) -> set[str]:
        return set(re.findall(r"(?<![\w-])--[a-z][a-z-]+", text))

    manual = subprocess.check_output(["palidx", "man"], text=True).replace("\\-", "-")
    for option in sorted(options(manual) ^ options((ROOT / "docs/cli.md").read_text())):
        yield f"docs/cli.md and the command disagree on whether {option} exists"


def main() -> int:
    faults = list(undocumented_options())
    for page in PAGES:
        found = [*wrong_outputs(page), *broken_links(page)]
        faults += [f"{page.relative_to(ROOT)}: {fault}" for fault in found]
    print("\n".join(faults) or f"ok: the commands, outputs and links of {len(PAGES)} pages")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
