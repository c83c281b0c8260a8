import signal
import subprocess
from pathlib import Path

import pytest

import palidx

DATA = Path(__file__).resolve().parents[2] / "examples/data"

# A shell starts a background job with Ctrl-C ignored, and the tests of it would then never end.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def index(tmp_path_factory):
    return palidx.build(DATA / "lambda.fa.gz", output=tmp_path_factory.mktemp("index") / "lambda")


@pytest.fixture
def data():
    return DATA


@pytest.fixture
def command():
    def run(*words):
        return subprocess.check_output(["palidx", "-q", *map(str, words)], text=True)

    return run
