"""Errors, warnings, signals, threads and processes."""

import multiprocessing
import os
import pickle
import random
import signal
import threading
import time

import pandas
import pytest

import palidx


@pytest.mark.parametrize(
    ("call", "kind", "said"),
    [
        (lambda index: palidx.open("missing"), FileNotFoundError, "missing: cannot open"),
        (lambda index: palidx.build("missing"), FileNotFoundError, "missing: cannot open"),
        (lambda index: palidx.open(__file__), ValueError, "palidx.build"),
        (lambda index: palidx.build({"s": "A C"}), ValueError, 'input_format="text"'),
        (lambda index: palidx.build({"s": 5}), ValueError, "give a string"),
        (lambda index: palidx.build({}), ValueError, "no sequence"),
        (lambda index: palidx.build({"s": "A"}, pairing="x"), ValueError, "revcomp, mirror"),
        (lambda index: index.query("chr9"), KeyError, "^no sequence .* index.sequences"),
        (lambda index: index.fetch("chr9"), KeyError, "chr9"),
        (lambda index: index.longest("chr9", [0], [1]), KeyError, "chr9"),
        (lambda index: index.longest("s", [-1], [1]), ValueError, "starts"),
        (lambda index: index.longest("s", [0.5], [1]), ValueError, "whole numbers"),
        (lambda index: index.longest("s", [3], [1]), ValueError, "3"),
        (lambda index: index.longest(["s"] * 3, [0, 1], [1, 2]), ValueError, "differ in length"),
        (lambda index: index.query(("s", -1, 4)), ValueError, "start=-1"),
        (lambda index: index.query([7]), ValueError, "no region"),
        (lambda index: index.query(k=0), ValueError, "k=0"),
        (lambda index: index.query(mode="best"), ValueError, "nested, maximal"),
        (lambda index: index.query(feature="gene"), ValueError, "regions_file"),
        (
            lambda index: index.find(min_arm=[5]),
            ValueError,
            r"^min_arm=\[5\] does not fit; write a whole",
        ),
        (lambda index: index.find(min_arm="five"), ValueError, "^min_arm='five' does not fit"),
        (lambda index: index.find(flank=-1), ValueError, "^flank=-1"),
        (lambda index: index.find(wobble="no"), ValueError, "True or False"),
        (lambda index: index.find(threads=0), ValueError, "^threads=0"),
        (lambda index: index.find(regions_file=5), ValueError, "^regions_file=5 is no path"),
        (lambda index: index.find(columns=["rank"]), ValueError, "choose from seq, start"),
        (lambda index: index.query(7), ValueError, "no region"),
        (lambda index: index.query(("s", 0.5, 4)), ValueError, "start=0.5"),
        (lambda index: index.query(("s", 0, 4, "up")), ValueError, "no strand"),
        (lambda index: index.query(pandas.DataFrame({"a": [1]})), ValueError, "call them chrom"),
        (lambda index: index.fetch("s", "1"), ValueError, "start='1'"),
        (lambda index: palidx.open(5), ValueError, "no path"),
        (lambda index: palidx.build(5), ValueError, "no source"),
        (lambda index: index.align(min_identity=0.9), ValueError, "90, not 0.9"),
        (lambda index: index.find(min_arm=0), ValueError, "^min_arm is 0"),
        (lambda index: index.find(min_spacer=2), ValueError, "min_spacer=2 is above max_spacer=0"),
        (lambda index: index.align(max_span=30_000), ValueError, "pass long=True"),
        (lambda index: index.align(long=True, gap=3), ValueError, "^gap"),
        (lambda index: pickle.dumps(index), ValueError, "output"),
    ],
)
def test_a_failure_is_ours_and_the_kind_that_one_expects(call, kind, said):
    with pytest.raises(kind, match=said) as raised:
        call(palidx.build({"s": "GAATTC"}))
    assert isinstance(raised.value, palidx.Error) and "--" not in str(raised.value)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)


def test_a_build_destroys_nothing(tmp_path):
    fasta = tmp_path / "s.fa"
    fasta.write_text(">s\nACGT\n")
    with pytest.raises(FileExistsError, match="force=True"):
        palidx.build({"s": "A"}, fasta)
    with pytest.raises(ValueError, match="also an input"):
        palidx.build(fasta, fasta, force=True)
    assert fasta.read_text() == ">s\nACGT\n"


def test_damage_is_an_exception(index, tmp_path):
    with open(index.path, "rb") as file:
        content = bytearray(file.read())
    content[6000] ^= 1
    (tmp_path / "damaged").write_bytes(content)
    for call in (palidx.Index.verify, palidx.Index.align):
        with pytest.raises(palidx.Error, match="damaged in"):
            call(palidx.open(tmp_path / "damaged"))


def test_warnings_point_at_the_caller():
    with pytest.warns(palidx.PalidxWarning, match="drop_gaps=True") as caught:
        index = palidx.build({"s": "AC-GT"})
    assert caught[0].filename == __file__
    with pytest.warns(palidx.PalidxWarning, match="clipped"):
        index.longest("s", [0], [99])
    with pytest.warns(palidx.PalidxWarning, match="skipped"):
        index.query("t", skip_missing=True)


def test_a_closed_index_says_so(index):
    with palidx.open(index.path) as opened:
        assert len(opened.query()["seq"]) == 1
    with pytest.raises(ValueError, match="closed"):
        opened.query()


def longest_length(index):
    return int(index.query()["length"][0]), len(index.find()["seq"])


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_other_processes(index, method):
    expected = longest_length(index)
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(longest_length, [index] * 2).get(60) == [expected] * 2


@pytest.mark.parametrize("search", ["find", "align"])
def test_another_thread_can_run_and_ctrl_c_stops_the_search(search):
    index = palidx.build({"s": "".join(random.Random(3).choices("ACGT", k=100_000)) * 300})
    options = {
        "find": {"min_arm": 60, "max_spacer": 100_000, "max_mismatches": 12},
        "align": {"max_span": 20_000, "min_score": 9000},
    }
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        getattr(index, search)(**options[search])
    assert len(index.query()["seq"]) == 1


def test_ctrl_c_stops_a_build_that_would_never_end(tmp_path):
    os.mkfifo(tmp_path / "pipe")

    def feed():
        with pytest.raises(BrokenPipeError), open(tmp_path / "pipe", "wb", 0) as pipe:
            pipe.write(b">s\n" + b"ACGGT" * 90_000)
            os.kill(os.getpid(), signal.SIGINT)
            while pipe.write(b"ACGGT" * 9000):
                time.sleep(0.001)

    feeder = threading.Thread(target=feed)
    with pytest.raises(KeyboardInterrupt):
        feeder.start()
        palidx.build(tmp_path / "pipe", tmp_path / "index")
    feeder.join()
    assert os.listdir(tmp_path) == ["pipe"]
