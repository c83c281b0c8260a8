#!/usr/bin/env python3
"""Read a palidx index with the standard library alone, as format-spec.md describes it."""

import argparse
import signal
import struct
import sys
import zlib
from collections.abc import Iterator
from pathlib import Path

MAGIC = b"\x89PALIDX\n"
VERSION = 1
PAGE = 4096
DNA, RNA, PROTEIN, TEXT, BYTES = range(5)
SECTIONS = """
    meta catalog.starts catalog.names catalog.slots catalog.samples letters.symbols letters.runs
    letters.uracil sequence.planes barriers.trie barriers.groups barriers.masks mp.trie mp.lengths
    heap.leaves heap.nodes rmq.leaves rmq.nodes rmq.table lsufpal.trie lsufpal.nodes lprepal.trie
    lprepal.nodes tree.nodes tree.progressions waq.entries waq.weights waq.members
""".split()


def require(condition: bool, problem: str) -> None:
    if not condition:
        raise ValueError(problem)


def read_sections(data: bytes) -> dict[str, bytes]:
    require(data.startswith(MAGIC), "not a palidx index")
    require(len(data) >= 64, "the header is cut short")
    version, length, table, end, checksum = struct.unpack_from("<8xI20xQQQ4xI", data)
    require(zlib.crc32(data[:60]) == checksum, "the header fails its checksum")
    require(version == VERSION, f"format version {version}, but this reader knows only {VERSION}")
    require(len(data) == length, f"the file has {len(data)} bytes, but its header says {length}")
    pages = (end + PAGE - 1) // PAGE
    require(length == end + 4 * pages and 64 <= table <= end - 16, "the header has bad offsets")
    for page, (checksum,) in enumerate(struct.iter_unpack("<I", data[end:])):
        content = data[PAGE * page : min(PAGE * (page + 1), end)]
        require(zlib.crc32(content) == checksum, f"page {page} fails its checksum")

    pointer, count = struct.unpack_from("<qQ", data, end - 16)
    require(pointer == table - (end - 16) == -48 * count, "the root does not match the table")
    sections = {}
    for entry in range(table, end - 16, 48):
        padded_name, flags, pointer, size = struct.unpack_from("<24sQqQ", data, entry)
        name, start = padded_name.rstrip(b"\0").decode("ascii"), entry + 32 + pointer
        require(flags <= 1 and name not in sections, f"bad table entry for section {name!r}")
        require(flags == 1 or name in SECTIONS, f"unknown required section {name!r}")
        require(64 <= start <= table - size, f"section {name!r} is out of bounds")
        sections[name] = data[start : start + size]
    for name in SECTIONS:
        require(name in sections, f"section {name!r} is missing")
    return sections


class Index:
    def __init__(self, data: bytes) -> None:
        self.sections = read_sections(data)
        require(len(self.sections["meta"]) == 40, "section 'meta' has the wrong length")
        self.alphabet, _, self.planes, symbols, sequences = self.numbers("meta", "Q")
        self.extent = symbols + sequences

    def numbers(self, section: str, kind: str) -> list[int]:
        return [number for (number,) in struct.iter_unpack("<" + kind, self.sections[section])]

    def pairs(self, section: str) -> list[tuple[int, ...]]:
        return list(struct.iter_unpack("<QQ", self.sections[section]))

    def sequences(self) -> Iterator[tuple[bytes, int, int]]:
        starts, names = self.pairs("catalog.starts"), self.sections["catalog.names"]
        for (start, name), (next_start, next_name) in zip(starts, starts[1:]):
            yield names[name:next_name], start, next_start - 1

    def letters(self) -> str:
        # An empty text has no symbols, yet its separator has code 0.
        symbols = self.numbers("letters.symbols", "I") or [0]
        words = self.numbers("sequence.planes", "Q")
        letters = []
        for position in range(self.extent):
            word, bit = divmod(position, 64)
            planes = words[word * self.planes : (word + 1) * self.planes]
            code = sum((plane >> bit & 1) << p for p, plane in enumerate(planes))
            letters.append(chr(symbols[code]))
        switches = self.numbers("letters.uracil", "Q") + [self.extent]
        for start, end in zip(switches[::2], switches[1::2]):
            letters[start:end] = "".join(letters[start:end]).replace("T", "U")
        for start, length_and_letter in self.pairs("letters.runs"):
            length, letter = divmod(length_and_letter, 256)
            require(start + length <= self.extent, "a run of letters is out of bounds")
            letters[start : start + length] = chr(letter) * length
        return "".join(letters)

    def longest(self) -> tuple[int, int]:
        blocks = (2 * self.extent + 511) // 512
        row = self.pairs("rmq.table")[: (blocks + 255) // 256]
        require(len(row) > 0, "section 'rmq.table' is empty")
        # Centres ascend and max keeps the first of equals, so the lowest centre wins a tie.
        length, centre = max(row, key=lambda item: item[0])
        return (centre - length) // 2, length


def report(index: Index, command: str) -> Iterator[bytes]:
    if command == "sequences":
        for name, start, end in index.sequences():
            yield b"%s\t%d\n" % (name, end - start)
    elif command == "letters":
        letters = index.letters()
        # Latin-1 maps each of the first 256 characters to the byte of the same value.
        encoding = "latin-1" if index.alphabet == BYTES else "utf-8"
        for name, start, end in index.sequences():
            yield b">%s\n%s\n" % (name, letters[start:end].encode(encoding))
    else:
        first, length = index.longest()
        for name, start, end in index.sequences():
            if length and start <= first < end:
                offset = first - start
                yield b"%s\t%d\t%d\t%d\n" % (name, offset + 1, offset + length, length)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("index", metavar="INDEX", type=Path)
    parser.add_argument("command", choices=["sequences", "letters", "longest"])
    args = parser.parse_args()
    if hasattr(signal, "SIGPIPE"):
        # Python would otherwise print a traceback when the output goes to `head`.
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    try:
        sys.stdout.buffer.writelines(report(Index(args.index.read_bytes()), args.command))
    except OSError as error:
        sys.exit(f"{error.filename or 'standard output'}: {error.strerror}")
    except ValueError as error:
        sys.exit(f"{args.index}: {error}")
    except (IndexError, OverflowError, struct.error):
        sys.exit(f"{args.index}: the sections do not agree with one another")


if __name__ == "__main__":
    main()
